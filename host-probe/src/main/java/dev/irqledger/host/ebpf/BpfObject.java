package dev.irqledger.host.ebpf;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import dev.irqledger.host.libc.LibC;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;

/** The compiled programs on their way into the kernel: opened, sized, loaded, mapped and attached. */
final class BpfObject implements AutoCloseable {
    private static final int READ_WRITE = 0x3;
    private static final int MAP_SHARED = 0x1;
    private static final int EPERM = 1;

    private final Libbpf libbpf;
    private final Pointer object;
    private final Deque<Runnable> undo = new ArrayDeque<>();

    BpfObject(Libbpf libbpf) throws EbpfUnavailableException {
        this.libbpf = libbpf;
        byte[] bytes = compiled();
        Memory image = new Memory(bytes.length);
        image.write(0, bytes, 0, bytes.length);
        Pointer opened = libbpf.bpf_object__open_mem(image, bytes.length, null);
        if (opened == null) {
            throw refused("open the eBPF object", Native.getLastError());
        }
        object = opened;
        undo.push(image::close);
        undo.push(() -> libbpf.bpf_object__close(opened));
    }

    private static byte[] compiled() {
        try (InputStream in = Objects.requireNonNull(BpfObject.class.getResourceAsStream("receive.bpf.o"))) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void setConstants(byte[] value) throws EbpfUnavailableException {
        check("set the eBPF constants", libbpf.bpf_map__set_initial_value(map(".rodata"), value, value.length));
    }

    void resize(String map, int entries) throws EbpfUnavailableException {
        check("size the eBPF map " + map, libbpf.bpf_map__set_max_entries(map(map), entries));
    }

    void leaveOut(Hook hook) throws EbpfUnavailableException {
        check("leave out " + hook.program, libbpf.bpf_program__set_autoload(program(hook), (byte) 0));
    }

    void load() throws EbpfUnavailableException {
        check("load the eBPF programs", libbpf.bpf_object__load(object));
    }

    /** The map's memory, valid until {@link #close()}. */
    ByteBuffer share(String map, long bytes) throws EbpfUnavailableException {
        long address = LibC.mmap(0, bytes, READ_WRITE, MAP_SHARED, libbpf.bpf_map__fd(map(map)), 0);
        if (address == -1) {
            throw refused("map the eBPF map " + map, Native.getLastError());
        }
        undo.push(() -> LibC.munmap(address, bytes));
        return new Pointer(address).getByteBuffer(0, bytes).order(ByteOrder.nativeOrder());
    }

    void attach(Hook hook) throws EbpfUnavailableException {
        Pointer link = libbpf.bpf_program__attach(program(hook));
        if (link == null) {
            throw refused("attach to the tracepoint " + hook.tracepoint, Native.getLastError());
        }
        undo.push(() -> libbpf.bpf_link__destroy(link));
    }

    private Pointer map(String name) {
        return libbpf.bpf_object__find_map_by_name(object, name);
    }

    private Pointer program(Hook hook) {
        return libbpf.bpf_object__find_program_by_name(object, hook.program);
    }

    private void check(String attempt, int result) throws EbpfUnavailableException {
        if (result < 0) {
            throw refused(attempt, -result);
        }
    }

    private EbpfUnavailableException refused(String attempt, int errno) {
        byte[] text = new byte[128];
        libbpf.libbpf_strerror(errno, text, text.length);
        String remedy = errno == EPERM
                ? "a seccomp filter, a security module or kernel lockdown forbids it"
                : "it takes Linux 5.11 or later, and IRQLEDGER_LIBBPF_LOG=1 shows libbpf's own account";
        return new EbpfUnavailableException("cannot " + attempt + " (" + Native.toString(text) + "); " + remedy);
    }

    @Override
    public void close() {
        while (!undo.isEmpty()) {
            undo.pop().run();
        }
    }
}

package dev.irqledger.host.ebpf;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import org.jspecify.annotations.Nullable;

/** The calls of libbpf 1.x that loading takes. A failure is a null pointer or a negative errno. */
interface Libbpf extends Library {
    String LIBRARY = "libbpf.so.1";
    int BTF_KIND_TYPEDEF = 8;

    /** Throws {@link UnsatisfiedLinkError} if the library is not installed. */
    static Libbpf load() {
        Libbpf libbpf = Native.load(LIBRARY, Libbpf.class);
        // Its own messages would go straight to standard error, which may be the application's.
        if (System.getenv("IRQLEDGER_LIBBPF_LOG") == null) {
            libbpf.libbpf_set_print(null);
        }
        return libbpf;
    }

    void libbpf_set_print(@Nullable Pointer printer);

    String libbpf_version_string();

    int libbpf_num_possible_cpus();

    int libbpf_strerror(int error, byte[] text, long size);

    @Nullable
    Pointer btf__load_vmlinux_btf();

    int btf__find_by_name_kind(Pointer btf, String name, int kind);

    void btf__free(Pointer btf);

    @Nullable
    Pointer bpf_object__open_mem(Pointer bytes, long size, @Nullable Pointer options);

    int bpf_object__load(Pointer object);

    void bpf_object__close(Pointer object);

    Pointer bpf_object__find_map_by_name(Pointer object, String name);

    Pointer bpf_object__find_program_by_name(Pointer object, String name);

    int bpf_map__set_max_entries(Pointer map, int entries);

    int bpf_map__set_initial_value(Pointer map, byte[] value, long size);

    int bpf_map__fd(Pointer map);

    int bpf_program__set_autoload(Pointer program, byte load);

    @Nullable
    Pointer bpf_program__attach(Pointer program);

    int bpf_link__destroy(Pointer link);
}

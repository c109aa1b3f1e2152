package dev.irqledger.host.proc;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a sleeping thread waits for, from the system call that procfs shows it in. It takes the right to trace it. */
public final class BlockedCall {
    private static final Pattern CALL = Pattern.compile("(\\d{1,9}) 0x(\\p{XDigit}{1,16}) 0x(\\p{XDigit}{1,16}) .*");
    private static final Pattern WATCHED = Pattern.compile("tfd: +(\\d{1,9}) events: +(\\p{XDigit}{1,8}) ");
    private static final Pattern SOCKET = Pattern.compile("socket:\\[(\\d{1,18})]");
    private static final int POLLIN = 1;
    private static final int POLLFD_BYTES = 8;
    private static final int MAX_POLLED = 4096;

    // read, readv, recvfrom, recvmsg and recvmmsg; the epoll waits; poll and ppoll. Later ports share one numbering.
    private static final String ARCH = System.getProperty("os.arch");
    private static final boolean X86 = ARCH.equals("amd64");
    private static final Set<Integer> READS = X86 ? Set.of(0, 19, 45, 47, 299) : Set.of(63, 65, 207, 212, 243);
    private static final Set<Integer> EPOLLS = X86 ? Set.of(232, 281, 441) : Set.of(22, 441);
    private static final Set<Integer> POLLS = X86 ? Set.of(7, 271) : Set.of(73);

    private BlockedCall() {}

    /** Whether this process may see the other's calls, and knows this processor's numbers for them. */
    public static boolean visibleIn(Path process) {
        return Set.of("amd64", "aarch64", "riscv64").contains(ARCH)
                && !SmallFiles.read(process.resolve("syscall")).isEmpty();
    }

    /** The inodes of the sockets that the thread is waiting to read; none while it runs. */
    public static List<Long> awaitedSockets(Path task) {
        List<Long> inodes = new ArrayList<>();
        Matcher call = CALL.matcher(SmallFiles.read(task.resolve("syscall")));
        try {
            for (int fd : call.matches() ? descriptors(task, call) : List.<Integer>of()) {
                Matcher socket = SOCKET.matcher(
                        Files.readSymbolicLink(task.resolve("fd/" + fd)).toString());
                if (socket.matches()) {
                    inodes.add(Long.valueOf(socket.group(1)));
                }
            }
        } catch (IOException ignored) {
            // The thread has moved on, or a descriptor was closed. The next look sees the new state.
        }
        return inodes;
    }

    private static List<Integer> descriptors(Path task, Matcher call) throws IOException {
        int number = Integer.parseInt(call.group(1));
        long first = Long.parseUnsignedLong(call.group(2), 16);
        if (READS.contains(number)) {
            return List.of((int) first);
        } else if (EPOLLS.contains(number)) {
            return WATCHED.matcher(SmallFiles.read(task.resolve("fdinfo/" + (int) first)))
                    .results()
                    .filter(watched -> (Long.parseLong(watched.group(2), 16) & POLLIN) != 0)
                    .map(watched -> Integer.valueOf(watched.group(1)))
                    .toList();
        }
        return POLLS.contains(number) ? polled(task, first, Long.parseUnsignedLong(call.group(3), 16)) : List.of();
    }

    /** The array of pollfd lies in the process's own memory. */
    private static List<Integer> polled(Path task, long address, long count) throws IOException {
        byte[] array = new byte[(int) Math.max(0, Math.min(count, MAX_POLLED)) * POLLFD_BYTES];
        try (RandomAccessFile memory = new RandomAccessFile(task.resolve("mem").toFile(), "r")) {
            memory.seek(address);
            memory.readFully(array);
        }
        ByteBuffer entries = ByteBuffer.wrap(array).order(ByteOrder.nativeOrder());
        List<Integer> descriptors = new ArrayList<>();
        for (int at = 0; at < array.length; at += POLLFD_BYTES) {
            if (entries.getInt(at) >= 0 && (entries.getShort(at + Integer.BYTES) & POLLIN) != 0) {
                descriptors.add(entries.getInt(at));
            }
        }
        return descriptors;
    }
}

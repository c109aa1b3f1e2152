package dev.irqledger.host.control;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import java.io.IOException;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** The C library's calls that this package needs. Where they ask for a pid, Linux takes a thread's id. */
interface Libc extends Library {
    Libc C = Native.load(Platform.C_LIBRARY_NAME, Libc.class);

    /** Makes a call, and turns its errno into an exception that says what was being tried. */
    static int call(String attempt, ToIntFunction<Libc> call) throws IOException {
        try {
            return call.applyAsInt(C);
        } catch (LastErrorException e) {
            throw new IOException("cannot " + attempt + ": " + C.strerror(e.getErrorCode()), e);
        }
    }

    String strerror(int errno);

    int sched_getaffinity(int tid, NativeLong size, long[] mask) throws LastErrorException;

    int sched_setaffinity(int tid, NativeLong size, long[] mask) throws LastErrorException;

    int sched_getscheduler(int tid) throws LastErrorException;

    int sched_setscheduler(int tid, int policy, int[] priority) throws LastErrorException;

    int sched_getparam(int tid, int[] priority) throws LastErrorException;

    int getpriority(int which, int tid) throws LastErrorException;

    int setpriority(int which, int tid, int nice) throws LastErrorException;

    int unshare(int flags) throws LastErrorException;

    int setns(int fd, int type) throws LastErrorException;

    int mount(String source, String target, @Nullable String type, NativeLong flags, @Nullable String data)
            throws LastErrorException;

    int open(String path, int flags) throws LastErrorException;

    int socket(int domain, int type, int protocol) throws LastErrorException;

    int ioctl(int fd, NativeLong request, byte[] argument) throws LastErrorException;

    int close(int fd);
}

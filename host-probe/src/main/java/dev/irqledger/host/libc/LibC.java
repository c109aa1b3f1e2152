package dev.irqledger.host.libc;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;

/** Direct-mapped, so a call with primitives and pointers allocates nothing. For 64-bit Linux only. */
public final class LibC {
    static {
        Native.register(LibC.class, NativeLibrary.getProcess());
    }

    private LibC() {}

    public static native int geteuid();

    public static native int open(String path, int flags);

    public static native int close(int fd);

    public static native int setns(int fd, int type);

    public static native int socket(int domain, int type, int protocol);

    public static native long send(int fd, Pointer buffer, long length, int flags);

    public static native long recv(int fd, Pointer buffer, long length, int flags);

    public static native long mmap(long address, long length, int protection, int flags, int fd, long offset);

    public static native int mprotect(long address, long length, int protection);

    public static native int munmap(long address, long length);

    public static native int clock_getres(int clock, long[] secondsAndNanos);

    public static native String strerror(int errno);

    public static native int sched_getaffinity(int tid, long size, long[] mask);

    public static native int sched_setaffinity(int tid, long size, long[] mask);

    public static native int sched_getscheduler(int tid);

    public static native int sched_setscheduler(int tid, int policy, int[] priority);

    public static native int sched_getparam(int tid, int[] priority);

    public static native int getpriority(int which, int tid);

    public static native int setpriority(int which, int tid, int nice);

    public static native int unshare(int flags);

    public static native int mount(String source, String target, String type, long flags, String data);

    public static native int ioctl(int fd, long request, byte[] argument);
}

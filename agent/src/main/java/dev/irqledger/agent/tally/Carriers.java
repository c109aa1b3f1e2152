package dev.irqledger.agent.tally;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** The kernel knows a virtual thread only as its carrier, so that is who its reads are counted for. */
final class Carriers {
    private static final @Nullable Class<?> VIRTUAL_THREAD = virtualThreadClass();

    /** Set up when the first virtual thread reads. */
    private static final class Access {
        static final MethodHandle CURRENT_CARRIER = currentCarrierHandle();

        private static MethodHandle currentCarrierHandle() {
            try {
                Method method = Thread.class.getDeclaredMethod("currentCarrierThread");
                method.setAccessible(true);
                return MethodHandles.lookup().unreflect(method);
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
        }
    }

    private Carriers() {}

    /** The platform thread that is running the caller. It can change only where the caller blocks. */
    static Thread current() {
        Thread thread = Thread.currentThread();
        if (thread.getClass() != VIRTUAL_THREAD) {
            return thread;
        }
        try {
            return (Thread) Access.CURRENT_CARRIER.invokeExact();
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    private static @Nullable Class<?> virtualThreadClass() {
        try {
            return Class.forName("java.lang.VirtualThread", false, null);
        } catch (ClassNotFoundException beforeJava19) {
            return null;
        }
    }
}

package dev.irqledger.host.libc;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Whether native calls work in this process. JNA unpacks a library, which fails in a noexec or read-only folder. */
public final class NativeAccess {
    private static final @Nullable String PROBLEM = tryLoading();

    private NativeAccess() {}

    public static boolean available() {
        return PROBLEM == null;
    }

    /** Why {@link LibC} must not be used, if so. */
    public static Optional<String> problem() {
        return Optional.ofNullable(PROBLEM);
    }

    private static @Nullable String tryLoading() {
        if (!"Linux".equals(System.getProperty("os.name"))) {
            return "this is not Linux";
        }
        if ("32".equals(System.getProperty("sun.arch.data.model"))) {
            return "this JVM is not a 64-bit one";
        }
        // Left unset, JNA starts ldconfig to list library folders that the dynamic loader searches anyway.
        System.getProperties().putIfAbsent("jna.platform.library.path", "");
        try {
            LibC.geteuid();
            return null;
        } catch (LinkageError e) {
            return "JNA cannot load ("
                    + String.valueOf(e.getMessage()).lines().findFirst().orElse("") + ")";
        }
    }
}

package dev.irqledger.system.apps;

import java.io.IOException;
import java.security.Permission;
import java.util.concurrent.atomic.AtomicInteger;

/** {@link Echoes} under a security manager that keeps everybody out of /proc, and complains of those who insist. */
@SuppressWarnings("removal")
public final class Sandboxed extends SecurityManager {
    private static final int TOLERATED = 1_000;

    private final AtomicInteger refusals = new AtomicInteger();

    public static void main(String[] args) throws IOException {
        System.setSecurityManager(new Sandboxed());
        Echoes.main(args);
    }

    @Override
    public void checkPermission(Permission permission) {
        if (permission.getName().startsWith("/proc/")) {
            if (refusals.incrementAndGet() == TOLERATED) {
                System.out.println("somebody keeps asking for " + permission);
            }
            throw new SecurityException(permission.toString());
        }
    }
}

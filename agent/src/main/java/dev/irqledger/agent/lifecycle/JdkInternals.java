package dev.irqledger.agent.lifecycle;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.security.ProtectionDomain;
import java.util.Map;
import java.util.Set;
import java.util.zip.ZipFile;

/** What the agent needs from inside the JDK. It is opened to the agent's own class loader and to nobody else. */
final class JdkInternals {
    /** Named as text: touching the class before it is in the boot loader would load a second, useless copy. */
    private static final String BRIDGE = "dev.irqledger.agent.bridge.Bridge";

    /** The JDK's own exit steps take the first slots; the application's shutdown hooks are the second. */
    private static final int LAST_SHUTDOWN_SLOT = 9;

    private JdkInternals() {}

    /** Appending to the boot class path instead would make the JVM print a warning and give up class sharing. */
    static void defineBridge(Instrumentation instrumentation, Path agentJar)
            throws IOException, ReflectiveOperationException {
        Set<Module> agent = Set.of(JdkInternals.class.getModule());
        instrumentation.redefineModule(
                Object.class.getModule(),
                Set.of(),
                Map.of("jdk.internal.misc", agent),
                Map.of("java.lang", agent, "java.io", agent, "java.net", agent, "sun.nio.ch", agent),
                Set.of(),
                Map.of());
        byte[] code;
        try (ZipFile jar = new ZipFile(agentJar.toFile());
                InputStream classFile = jar.getInputStream(jar.getEntry(BRIDGE.replace('.', '/') + ".class"))) {
            code = classFile.readAllBytes();
        }
        Class<?> unsafe = Class.forName("jdk.internal.misc.Unsafe");
        unsafe.getMethod(
                        "defineClass",
                        String.class,
                        byte[].class,
                        int.class,
                        int.class,
                        ClassLoader.class,
                        ProtectionDomain.class)
                .invoke(unsafe.getMethod("getUnsafe").invoke(null), BRIDGE, code, 0, code.length, null, null);
    }

    /** Runs a task after the application's shutdown hooks, in which a server may still drain its sockets. */
    static void runLastAtExit(Runnable task) {
        try {
            Method add = Class.forName("java.lang.Shutdown")
                    .getDeclaredMethod("add", int.class, boolean.class, Runnable.class);
            add.setAccessible(true);
            add.invoke(null, LAST_SHUTDOWN_SLOT, false, task);
        } catch (ReflectiveOperationException slotTaken) {
            Runtime.getRuntime().addShutdownHook(new Thread(task, "irqledger-exit"));
        }
    }
}

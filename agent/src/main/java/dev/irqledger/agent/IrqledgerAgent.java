package dev.irqledger.agent;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The agent's entry point. The work is done in a private class loader, because the JDK internals that get opened to the
 * agent must not be opened to the application with it.
 *
 * <p>This class alone is compiled for Java 8: a JVM that cannot load an agent's entry point aborts.
 */
public final class IrqledgerAgent {
    private static final String INSTALLATION = "dev.irqledger.agent.lifecycle.Installation";

    /** This class is in irqledger.jar too, which may come first on the class path; this resource is not. */
    private static final String ONLY_IN_AGENT_JAR = "dev/irqledger/agent/asm/ClassReader.class";

    private static @Nullable BiConsumer<String, Instrumentation> installation;

    private IrqledgerAgent() {}

    public static synchronized void premain(@Nullable String arguments, Instrumentation instrumentation) {
        try {
            if (installation == null) {
                installation = load();
            }
            installation.accept(arguments == null ? "" : arguments, instrumentation);
        } catch (Throwable failure) {
            // Anything thrown from here would abort the JVM.
            boolean explained = failure instanceof IllegalArgumentException || failure instanceof IllegalStateException;
            System.err.println("irqledger: " + (explained ? failure.getMessage() : "cannot start: " + failure)
                    + ". The application runs on without this agent.");
        }
    }

    public static void agentmain(@Nullable String arguments, Instrumentation instrumentation) {
        premain(arguments, instrumentation);
    }

    @SuppressWarnings("unchecked")
    private static BiConsumer<String, Instrumentation> load() throws Exception {
        String system = System.getProperty("os.name");
        if (!"Linux".equals(system)) {
            throw new IllegalStateException("the agent needs Linux, and this is " + system);
        }
        URL marker = ClassLoader.getSystemResource(ONLY_IN_AGENT_JAR);
        if (marker == null) {
            throw new IOException("irqledger-agent.jar is incomplete");
        }
        String location = marker.getPath();
        Path jar = Paths.get(URI.create(location.substring(0, location.lastIndexOf("!/"))));
        ClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()}, null);
        try {
            return (BiConsumer<String, Instrumentation>)
                    loader.loadClass(INSTALLATION).getConstructor(Path.class).newInstance(jar);
        } catch (UnsupportedClassVersionError e) {
            throw new IllegalStateException(
                    "the agent needs Java 17 or later, and this is " + System.getProperty("java.version"), e);
        }
    }
}

package dev.irqledger.record;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;

/** Where irqledger's own jars are. */
public final class OwnJars {
    private OwnJars() {}

    /** The agent's jar lies beside the command's. */
    public static Path agent() throws IOException {
        return holding(OwnJars.class).resolveSibling("irqledger-agent.jar");
    }

    /** The jar or folder that a class was loaded from. */
    public static Path holding(Class<?> type) throws IOException {
        try {
            return Path.of(
                    type.getProtectionDomain().getCodeSource().getLocation().toURI());
        } catch (URISyntaxException e) {
            throw new IOException("cannot find the jar that holds " + type.getName(), e);
        }
    }
}

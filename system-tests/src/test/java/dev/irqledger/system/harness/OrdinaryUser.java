package dev.irqledger.system.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;

/** Runs commands without privilege: as {@code nobody} when the tests run as root, else as the tests' own user. */
public final class OrdinaryUser {
    private static final int NOBODY = 65534;

    private OrdinaryUser() {}

    /** Opens the folder to that user and copies the jars there, as the checkout may be closed to it. */
    public static List<String> command(Path folder, List<String> command) throws IOException {
        if (!Needs.isRoot()) {
            return command;
        }
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
        for (Path jar : List.of(Jars.AGENT, Jars.CLI)) {
            if (Files.notExists(folder.resolve(jar.getFileName()))) {
                Files.copy(jar, folder.resolve(jar.getFileName()), StandardCopyOption.COPY_ATTRIBUTES);
            }
        }
        List<String> dropped = new ArrayList<>(List.of(
                Needs.program("setpriv").toString(), "--reuid=" + NOBODY, "--regid=" + NOBODY, "--clear-groups"));
        command.forEach(word -> dropped.add(word.replace(Jars.CLI.getParent().toString(), folder.toString())));
        return dropped;
    }
}

package dev.irqledger.enforce;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.irqledger.host.proc.SmallFiles;
import dev.irqledger.input.BadInputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where one device's old state is written down. Only root can write under {@code /run}, and a reboot, which undoes the
 * changes, empties it.
 */
record StateFile(long namespace, int index) {
    private static final Path FOLDER = Path.of("/run/irqledger");
    private static final Pattern NAME = Pattern.compile("enforce-(\\d{1,10})-(\\d{1,9})\\.json");
    private static final ObjectMapper JSON =
            new ObjectMapper().enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

    static List<StateFile> all() {
        return Arrays.stream(SmallFiles.list(FOLDER))
                .sorted()
                .map(NAME::matcher)
                .filter(Matcher::matches)
                .map(name -> new StateFile(Long.parseLong(name.group(1)), Integer.parseInt(name.group(2))))
                .toList();
    }

    /**
     * Takes the device's lock, until the channel is closed or this process ends in any way; empty if another process
     * has it. Each device has one byte of a file that is never removed, as removing a lock file invites a race.
     */
    Optional<FileChannel> lock() throws IOException {
        Files.createDirectories(
                FOLDER, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        FileChannel channel = FileChannel.open(FOLDER.resolve("enforce.lock"), CREATE, WRITE);
        if (channel.tryLock(namespace << 31 | index, 1, false) == null) {
            channel.close();
            return Optional.empty();
        }
        return Optional.of(channel);
    }

    Optional<OldState> read() throws IOException {
        if (!Files.exists(path())) {
            return Optional.empty();
        }
        try {
            return Optional.ofNullable(JSON.readValue(Files.readAllBytes(path()), OldState.class));
        } catch (JacksonException e) {
            throw new BadInputException(
                    path() + ": this saved state is damaged; reset the device's threaded file by hand, and remove it",
                    e);
        }
    }

    void write(OldState state) throws IOException {
        Files.move(Files.write(draft(), JSON.writeValueAsBytes(state)), path(), ATOMIC_MOVE);
    }

    void delete() throws IOException {
        Files.deleteIfExists(draft());
        Files.deleteIfExists(path());
    }

    private Path path() {
        return FOLDER.resolve("enforce-" + namespace + "-" + index + ".json");
    }

    private Path draft() {
        return Path.of(path() + ".new");
    }
}

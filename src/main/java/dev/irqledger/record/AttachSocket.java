package dev.irqledger.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.irqledger.host.proc.SmallFiles;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.UserPrincipal;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import jdk.net.ExtendedSocketOptions;

/**
 * The socket on which a HotSpot JVM takes agents. The JDK's own client is unsafe for root: to clear its trigger file
 * away it follows a link that the target may have put there, and deletes whatever that points at.
 */
final class AttachSocket {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final long POLL_NS = 10_000_000;
    private static final int MAX_REPLY_BYTES = 1024;

    /** The status of the request, and then that of the library which loads Java agents. */
    private static final String LOADED = "0\n(return code: )?0";

    private final Target target;
    private final Path socket;
    private final Path trigger;

    AttachSocket(Target target) {
        String pids = SmallFiles.field(SmallFiles.read(target.folder().resolve("status")), "NSpid");
        String innermostPid = pids.isEmpty() ? Long.toString(target.pid()) : pids.replaceAll(".*\t", "");
        this.target = target;
        this.socket = target.folder().resolve("root/tmp/.java_pid" + innermostPid);
        this.trigger = Path.of(".attach_pid" + innermostPid);
    }

    boolean isOpen() {
        try {
            return Files.readAttributes(socket, BasicFileAttributes.class, NOFOLLOW_LINKS)
                    .isOther();
        } catch (IOException absent) {
            return false;
        }
    }

    /** Has the JVM load an agent. The result is the JVM's reason, if it would not. */
    Optional<String> load(Path agentJar, String arguments) throws IOException {
        if (!isOpen()) {
            open();
        }
        String reply = exchange(String.join("\0", "1", "load", "instrument", "false", agentJar + "=" + arguments, ""));
        if (reply.isEmpty()) {
            throw new IOException("it hung up without an answer");
        }
        return reply.matches(LOADED)
                ? Optional.empty()
                : Optional.of(reply.substring(reply.indexOf('\n') + 1).replace('\n', ' '));
    }

    /** On a SIGQUIT the JVM opens the socket if it finds the trigger file, and else prints its threads. */
    private void open() throws IOException {
        try (DirectoryStream<Path> root =
                        Files.newDirectoryStream(target.folder().resolve("root"));
                SecureDirectoryStream<Path> tmp =
                        ((SecureDirectoryStream<Path>) root).newDirectoryStream(Path.of("tmp"), NOFOLLOW_LINKS)) {
            PosixFileAttributes folder =
                    tmp.getFileAttributeView(PosixFileAttributeView.class).readAttributes();
            if (!folder.permissions().contains(PosixFilePermission.OTHERS_WRITE)
                    && !folder.owner().equals(user())) {
                throw new IOException("its /tmp is not a folder that it may write");
            }
            removeTrigger(tmp);
            tmp.newByteChannel(trigger, Set.of(CREATE_NEW, WRITE)).close();
            try {
                signalAndWait();
            } finally {
                removeTrigger(tmp);
            }
        }
    }

    private void removeTrigger(SecureDirectoryStream<Path> tmp) throws IOException {
        try {
            tmp.deleteFile(trigger);
        } catch (NoSuchFileException ignored) {
            // There is one only while someone attaches, or after they were killed.
        }
    }

    private void signalAndWait() throws IOException {
        // Through the shell, as JNA fails where the temporary folder is noexec.
        new ProcessBuilder("/bin/sh", "-c", "kill -QUIT " + target.pid())
                .start()
                .onExit()
                .join();
        long startNs = System.nanoTime();
        while (!isOpen()) {
            if (System.nanoTime() - startNs > PATIENCE.toNanos() || Files.notExists(socket.getParent())) {
                throw new IOException("it has not opened its attach socket; is it stopped, or is attaching disabled?");
            }
            LockSupport.parkNanos(POLL_NS);
        }
    }

    private String exchange(String request) throws IOException {
        try (SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(socket));
                Selector selector = Selector.open()) {
            if (!channel.getOption(ExtendedSocketOptions.SO_PEERCRED).user().equals(user())) {
                throw new IOException(socket + " belongs to another user");
            }
            channel.write(UTF_8.encode(request));
            channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
            ByteBuffer reply = ByteBuffer.allocate(MAX_REPLY_BYTES);
            while (reply.hasRemaining() && channel.read(reply) >= 0) {
                if (selector.select(key -> {}, PATIENCE.toMillis()) == 0) {
                    throw new IOException("it does not answer; is it stopped?");
                }
            }
            return UTF_8.decode(reply.flip()).toString().strip();
        }
    }

    private UserPrincipal user() throws IOException {
        return Files.getOwner(target.folder());
    }
}

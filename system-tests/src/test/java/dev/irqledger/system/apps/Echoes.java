package dev.irqledger.system.apps;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;

/**
 * Sends itself as many datagrams as each line of its input says, and prints the running total. Its output never varies,
 * and its exit code is its own. Its shutdown hook reads one datagram more.
 */
public final class Echoes {
    public static final int EXIT_CODE = 7;
    public static final int BYTES = 100;

    private final DatagramChannel channel = DatagramChannel.open().bind(Books.ANY_PORT);
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(Peer.CAPACITY);
    private long total;

    private Echoes() throws IOException {}

    public static void main(String[] args) throws IOException {
        Echoes echoes = new Echoes();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> echoes.echo(1), "draining-hook"));
        System.out.println("listening");
        new BufferedReader(new InputStreamReader(System.in, UTF_8))
                .lines()
                .forEach(line -> echoes.echo(Integer.parseInt(line)));
        System.exit(EXIT_CODE);
    }

    private synchronized void echo(int datagrams) {
        try {
            for (int i = 0; i < datagrams; i++) {
                channel.send(buffer.clear().limit(BYTES), channel.getLocalAddress());
                channel.receive(buffer.clear());
                total++;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        System.out.println("total " + total + ".");
    }
}

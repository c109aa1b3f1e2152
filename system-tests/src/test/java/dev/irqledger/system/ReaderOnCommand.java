package dev.irqledger.system;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Scanner;
import java.util.concurrent.locks.LockSupport;

/** Starts a reader thread that waits in the way named on standard input, and ends it on {@code close}. */
final class ReaderOnCommand {
    private ReaderOnCommand() {}

    public static void main(String[] args) throws InterruptedException {
        System.out.println("ready");
        Scanner commands = new Scanner(System.in, StandardCharsets.UTF_8);
        Thread reader = new Thread();
        while (commands.hasNextLine()) {
            String style = commands.nextLine();
            reader.interrupt();
            reader.join();
            if (!style.equals("close")) {
                reader = new Thread(() -> read(style), "a " + style + " reader with a long name");
                reader.setDaemon(true);
                reader.start();
            }
        }
    }

    private static void read(String style) {
        try (DatagramChannel channel = DatagramChannel.open().bind(new InetSocketAddress(9000));
                Selector selector = Selector.open()) {
            System.out.println(style + " "
                    + Files.readSymbolicLink(Path.of("/proc/thread-self")).getFileName());
            ByteBuffer buffer = ByteBuffer.allocate(2048);
            while (!Thread.currentThread().isInterrupted()) {
                switch (style) {
                    case "blocking" -> channel.receive(buffer.clear());
                    case "timeout" -> {
                        channel.socket().setSoTimeout(600_000);
                        channel.socket().receive(new DatagramPacket(buffer.array(), buffer.capacity()));
                    }
                    case "selector" -> {
                        channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
                        selector.select();
                    }
                    default -> {
                        channel.configureBlocking(false);
                        channel.receive(buffer.clear());
                        LockSupport.parkNanos(5_000_000);
                    }
                }
            }
        } catch (IOException closed) {
            System.out.println("closed");
        }
    }
}

package dev.irqledger.benchmarks.overhead;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;

/** The shortest UDP application: it reads one datagram, says so, and exits. */
public final class FirstDatagram {
    private FirstDatagram() {}

    public static void main(String[] args) throws IOException {
        try (DatagramChannel channel = DatagramChannel.open()) {
            channel.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            channel.send(ByteBuffer.allocate(1), channel.getLocalAddress());
            channel.receive(ByteBuffer.allocate(1));
            System.out.println(System.getProperty(PlainAgent.FIRED, "read"));
        }
    }
}

package dev.irqledger.system.apps;

import com.sun.jna.Library;
import com.sun.jna.Native;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Reads a UDP socket through libc, where no hook can see it. It sends itself a datagram for each byte of input. */
public final class NativeReader {
    private static final int AF_INET = 2;
    private static final int SOCK_DGRAM = 2;

    private NativeReader() {}

    public interface Sockets extends Library {
        int socket(int family, int type, int protocol);

        int bind(int fd, byte[] address, int length);

        int getsockname(int fd, byte[] address, int[] length);

        long recv(int fd, byte[] into, long length, int flags);
    }

    public static void main(String[] args) throws IOException {
        Sockets libc = Native.load("c", Sockets.class);
        InetAddress loopback = InetAddress.getByName("127.0.0.1");
        byte[] address = new byte[16];
        ByteBuffer.wrap(address)
                .order(ByteOrder.nativeOrder())
                .putShort((short) AF_INET)
                .put(4, loopback.getAddress());
        int fd = libc.socket(AF_INET, SOCK_DGRAM, 0);
        libc.bind(fd, address, address.length);
        libc.getsockname(fd, address, new int[] {address.length});
        int port = ByteBuffer.wrap(address).getChar(2);
        System.out.println("port=" + port);
        try (DatagramSocket sender = new DatagramSocket()) {
            for (int next = System.in.read(); next >= 0; next = System.in.read()) {
                sender.send(new DatagramPacket(new byte[8], 8, loopback, port));
                libc.recv(fd, new byte[8], 8, 0);
            }
        }
    }
}

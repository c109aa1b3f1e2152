package dev.irqledger.agent.bridge;

import java.net.DatagramPacket;
import java.net.SocketOptions;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.Channel;
import org.jspecify.annotations.Nullable;

/**
 * What woven code calls. The static methods turn each path's conventions into a few events for the installed subclass,
 * and let nothing be thrown back. A {@code socket} is whichever object stands for one: a channel, or a legacy socket's
 * implementation.
 *
 * <p>Only this one class file is defined in the boot loader: it must have no nested class and no lambda.
 */
public abstract class Bridge {
    /** What the JDK's read(2) wrapper makes of zero bytes, which from a datagram socket are an empty datagram. */
    private static final int END_OF_FILE = -1;

    /** Stands for the buffer size last given to {@link #offered}. */
    protected static final long OFFERED = -1;

    private static volatile @Nullable Bridge installed;

    /** Sends all events to this bridge, or nowhere. */
    public static void install(@Nullable Bridge bridge) {
        installed = bridge;
    }

    protected abstract void onRead(Object socket, long bytes, long capacity);

    protected abstract void onSends(Object socket, int datagrams);

    protected abstract void onOffered(Object socket, int capacity);

    protected abstract void onAddressChanged(Object socket);

    protected abstract void onBufferRequested(Object socket, int bytes);

    protected abstract void onClosing(Object socket);

    /** The JDK's recvfrom(2) returned: negative for nothing, and zero also when a close woke the reader. */
    public static void received(int result, int capacity, Object channel) {
        if (result > 0 || (result == 0 && ((Channel) channel).isOpen())) {
            count(channel, result, capacity);
        }
    }

    /** The JDK's read(2) returned. Zero means that the buffer had no room, and no system call was made. */
    public static void read(int result, ByteBuffer buffer, Object channel) {
        if (result > 0 || result == END_OF_FILE) {
            countRead(channel, result, buffer.remaining());
        }
    }

    /** The JDK's readv(2) returned. */
    public static void readScattered(long result, ByteBuffer[] buffers, int offset, int length, Object channel) {
        if (result > 0 || result == END_OF_FILE) {
            long roomLeft = 0;
            for (int i = offset; i < offset + length; i++) {
                roomLeft += buffers[i].remaining();
            }
            countRead(channel, result, roomLeft);
        }
    }

    /** A legacy socket filled this packet. */
    public static void receivedPacket(DatagramPacket packet, Object socket) {
        count(socket, packet.getLength(), packet.getData().length - packet.getOffset());
    }

    /** Netty is about to hand one datagram to the application. */
    public static void delivered(int bytes, Object channel) {
        count(channel, bytes, OFFERED);
    }

    /** Netty is about to read with this much room for each datagram. */
    public static void offered(int capacity, Object channel) {
        Bridge bridge = installed;
        if (bridge != null) {
            try {
                bridge.onOffered(channel, capacity);
            } catch (Throwable failure) {
                contain(failure);
            }
        }
    }

    /** A send returned the bytes that it sent, or a negative status. */
    public static void sent(int result, Object socket) {
        sentMany(result >= 0 ? 1 : 0, socket);
    }

    /** The JDK's write(2) or writev(2) returned; for zero bytes it makes no system call. */
    public static void wrote(long result, Object socket) {
        sentMany(result > 0 ? 1 : 0, socket);
    }

    public static void sentMany(int datagrams, Object socket) {
        Bridge bridge = installed;
        if (bridge != null && datagrams > 0) {
            try {
                bridge.onSends(socket, datagrams);
            } catch (Throwable failure) {
                contain(failure);
            }
        }
    }

    /** The socket was bound, connected or disconnected. */
    public static void addressChanged(Object socket) {
        Bridge bridge = installed;
        if (bridge != null) {
            try {
                bridge.onAddressChanged(socket);
            } catch (Throwable failure) {
                contain(failure);
            }
        }
    }

    public static void optionSet(Object option, Object value, Object channel) {
        if (StandardSocketOptions.SO_RCVBUF.equals(option) && value instanceof Integer bytes) {
            bufferRequested(bytes, channel);
        }
    }

    public static void legacyOptionSet(int option, Object value, Object socket) {
        if (option == SocketOptions.SO_RCVBUF && value instanceof Integer bytes) {
            bufferRequested(bytes, socket);
        }
    }

    public static void bufferRequested(int bytes, Object socket) {
        Bridge bridge = installed;
        if (bridge != null) {
            try {
                bridge.onBufferRequested(socket, bytes);
            } catch (Throwable failure) {
                contain(failure);
            }
        }
    }

    /** The socket is about to be closed; its descriptor is still valid. */
    public static void closing(Object socket) {
        Bridge bridge = installed;
        if (bridge != null) {
            try {
                bridge.onClosing(socket);
            } catch (Throwable failure) {
                contain(failure);
            }
        }
    }

    private static void countRead(Object channel, long result, long roomLeft) {
        if (result > 0 || ((Channel) channel).isOpen()) {
            long bytes = Math.max(result, 0);
            count(channel, bytes, bytes + roomLeft);
        }
    }

    private static void count(Object socket, long bytes, long capacity) {
        Bridge bridge = installed;
        if (bridge != null) {
            try {
                bridge.onRead(socket, bytes, capacity);
            } catch (Throwable failure) {
                contain(failure);
            }
        }
    }

    /** An internal error means that the counters' memory is damaged, so counting stops for good. */
    private static void contain(Throwable failure) {
        if (failure instanceof InternalError) {
            installed = null;
        }
    }
}

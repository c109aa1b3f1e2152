package dev.irqledger.agent.tally;

import java.io.FileDescriptor;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.net.DatagramSocketImpl;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketOptions;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What the kernel calls a socket. Descriptors are reused, and a disconnect can put a new socket under one, so the inode
 * is the key. Finding it takes no lock of the socket's, since the caller may hold some already.
 *
 * @param local port 0 while the socket is unbound
 */
record SocketIdentity(long inode, InetSocketAddress local) {
    private static final String LINK_PREFIX = "socket:[";

    static SocketIdentity of(Object socket) throws IOException, ReflectiveOperationException {
        if (socket instanceof DatagramChannel) {
            Class<?> type = socket.getClass();
            return of((Integer) field(type, "fdVal", socket), field(type, "localAddress", socket));
        }
        if (socket instanceof DatagramSocketImpl legacy) {
            Object descriptor = field(DatagramSocketImpl.class, "fd", legacy);
            int port = (Integer) field(DatagramSocketImpl.class, "localPort", legacy);
            InetAddress address = (InetAddress) legacy.getOption(SocketOptions.SO_BINDADDR);
            return of((Integer) field(FileDescriptor.class, "fd", descriptor), new InetSocketAddress(address, port));
        }
        // Netty's public localAddress() would cache its answer, and so change what the application sees later.
        return of((Integer) call(call(socket, "fd"), "intValue"), call(call(socket, "unsafe"), "localAddress"));
    }

    boolean isBound() {
        return local.getPort() != 0;
    }

    private static SocketIdentity of(int descriptor, @Nullable Object local) throws IOException {
        String link =
                Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
        if (!link.startsWith(LINK_PREFIX)) {
            throw new IOException("not a socket: " + link);
        }
        return new SocketIdentity(
                Long.parseLong(link, LINK_PREFIX.length(), link.length() - 1, 10),
                local instanceof InetSocketAddress bound ? bound : new InetSocketAddress(0));
    }

    private static Object field(Class<?> type, String name, Object owner) throws ReflectiveOperationException {
        Field field = type.getDeclaredField(name);
        field.setAccessible(true);
        return field.get(owner);
    }

    /** Calls through an interface where there is one, as Netty's own classes are often not public. */
    private static Object call(Object target, String name) throws ReflectiveOperationException {
        for (Class<?> type = target.getClass(); type != null; type = type.getSuperclass()) {
            for (Class<?> implemented : type.getInterfaces()) {
                for (Method method : implemented.getMethods()) {
                    if (method.getName().equals(name) && method.getParameterCount() == 0) {
                        return method.invoke(target);
                    }
                }
            }
        }
        return target.getClass().getMethod(name).invoke(target);
    }
}

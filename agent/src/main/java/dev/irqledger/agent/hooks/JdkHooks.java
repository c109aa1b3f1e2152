package dev.irqledger.agent.hooks;

import static dev.irqledger.agent.hooks.Hook.afterCall;
import static dev.irqledger.agent.hooks.Hook.onEntry;
import static dev.irqledger.agent.hooks.Hook.onExit;

import java.util.List;

/** The JDK's datagram paths. Native methods cannot be wrapped in a loaded class, so these hook their callers. */
final class JdkHooks {
    private static final String ONE_BUFFER = "(Ljava/nio/ByteBuffer;)I";
    private static final String MANY_BUFFERS = "([Ljava/nio/ByteBuffer;II)J";

    private JdkHooks() {}

    /** Serves DatagramChannel, DatagramSocket and MulticastSocket, and so all that is built on them. */
    static List<Hook> channel() {
        return List.of(
                onExit(
                                "receiveIntoNativeBuffer(Ljava/nio/ByteBuffer;IIZ)I",
                                code -> code.dup().intArgument(2).receiver().bridge("received"))
                        .asEssential(),
                // These two methods return 0 both for an empty datagram and for none; the call inside tells which.
                afterCall(
                                "read" + ONE_BUFFER,
                                "IOUtil.read(",
                                code -> code.dup().objectArgument(1).receiver().bridge("read"))
                        .asEssential(),
                afterCall("read" + MANY_BUFFERS, "IOUtil.read(", JdkHooks::readScattered)
                        .asEssential(),
                onExit(
                        "sendFromNativeBuffer(Ljava/io/FileDescriptor;Ljava/nio/ByteBuffer;Ljava/net/InetSocketAddress;)I",
                        code -> code.dup().receiver().bridge("sent")),
                // On a connected channel, send() goes the way of write().
                afterCall("send(Ljava/nio/ByteBuffer;Ljava/net/SocketAddress;)I", "IOUtil.write(", JdkHooks::wrote),
                afterCall("write" + ONE_BUFFER, "IOUtil.write(", JdkHooks::wrote),
                afterCall(
                        "write" + MANY_BUFFERS,
                        "IOUtil.write(",
                        code -> code.dup2().receiver().bridge("wrote")),
                onExit("bindInternal(", code -> code.receiver().bridge("addressChanged")),
                onExit(
                        "connect(Ljava/net/SocketAddress;Z)",
                        code -> code.receiver().bridge("addressChanged")),
                onExit("disconnect()", code -> code.receiver().bridge("addressChanged")),
                onExit(
                        "setOption(Ljava/net/SocketOption;Ljava/lang/Object;)",
                        code -> code.objectArgument(1)
                                .objectArgument(2)
                                .receiver()
                                .bridge("optionSet")),
                onEntry("implCloseSelectableChannel()", code -> code.receiver().bridge("closing")));
    }

    /** The implementation that Java 17 still offers through jdk.net.usePlainDatagramSocketImpl. */
    static List<Hook> legacySocket() {
        return List.of(
                onExit(
                                "receive(Ljava/net/DatagramPacket;)",
                                code -> code.objectArgument(1).receiver().bridge("receivedPacket"))
                        .asEssential(),
                onExit(
                        "send(Ljava/net/DatagramPacket;)",
                        code -> code.one().receiver().bridge("sentMany")),
                onExit("bind(", code -> code.receiver().bridge("addressChanged")),
                onExit("connect(", code -> code.receiver().bridge("addressChanged")),
                onExit(
                        "setOption(ILjava/lang/Object;)",
                        code -> code.intArgument(1).objectArgument(2).receiver().bridge("legacyOptionSet")),
                onEntry("close()", code -> code.receiver().bridge("closing")));
    }

    private static void wrote(Code code) {
        code.dup().toLong().receiver().bridge("wrote");
    }

    private static void readScattered(Code code) {
        code.dup2().objectArgument(1).intArgument(2).intArgument(3).receiver().bridge("readScattered");
    }
}

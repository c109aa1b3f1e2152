package dev.irqledger.agent.hooks;

import static dev.irqledger.agent.hooks.Hook.afterCall;
import static dev.irqledger.agent.hooks.Hook.beforeCall;
import static dev.irqledger.agent.hooks.Hook.onEntry;
import static dev.irqledger.agent.hooks.Hook.onExit;

import java.util.ArrayList;
import java.util.List;

/**
 * Netty's native transports, which bypass the JDK. Datagrams are counted as they enter the pipeline: by then recvmmsg
 * batches and GRO bundles have been split, whatever the version.
 */
final class NettyHooks {
    /** What stands for {@code io/netty/} in this copy of Netty. */
    private final String root;

    NettyHooks(String root) {
        this.root = root;
    }

    List<Hook> epollChannel() {
        String handle = "L" + root + "channel/epoll/EpollRecvByteAllocatorHandle;";
        String packets = "L" + root + "channel/epoll/NativeDatagramPacketArray;";
        List<Hook> hooks = new ArrayList<>(lifeOfChannel());
        hooks.addAll(List.of(
                delivery(),
                beforeCall(
                        "recvmsg(",
                        ".attemptedBytesRead(I)V",
                        code -> code.dup().receiver().bridge("offered")),
                beforeCall(
                        "connectedRead(",
                        ".attemptedBytesRead(I)V",
                        code -> code.dup().receiver().bridge("offered")),
                onEntry(
                        "scatteringRead(" + handle + packets + "L" + root + "buffer/ByteBuf;II)",
                        code -> code.intArgument(4).receiver().bridge("offered")),
                afterCall(
                        "doWrite(",
                        ".sendmmsg([" + packets.replace(";", "$NativeDatagramPacket;") + "II)I",
                        code -> code.dup().receiver().bridge("sentMany")),
                onExit(
                        "doWriteMessage(Ljava/lang/Object;)Z",
                        code -> code.dup().receiver().bridge("sentMany")),
                onExit("doConnect(", code -> code.receiver().bridge("addressChanged"))));
        return hooks;
    }

    /** The inner class of the io_uring channel, which handles its completions. */
    List<Hook> uringCompletions() {
        return List.of(
                delivery(),
                onEntry(
                        "scheduleRecvmsg0(JI",
                        code -> code.intArgument(3).outer().bridge("offered")),
                onEntry(
                        "writeComplete0(BII",
                        code -> code.intArgument(2).outer().bridge("sent")),
                onExit("connectComplete(", code -> code.outer().bridge("addressChanged")));
    }

    List<Hook> lifeOfChannel() {
        return List.of(
                onExit("doBind(", code -> code.receiver().bridge("addressChanged")),
                onExit("doDisconnect()", code -> code.receiver().bridge("addressChanged")),
                onEntry("doClose()", code -> code.receiver().bridge("closing")));
    }

    List<Hook> config() {
        String channel = "L" + root + "channel/Channel;";
        return List.of(onExit(
                "setReceiveBufferSize(I)",
                code -> code.intArgument(1).field("channel", channel).bridge("bufferRequested")));
    }

    private Hook delivery() {
        String pipeline = root + "channel/ChannelPipeline";
        String holder = root + "buffer/ByteBufHolder";
        String buffer = root + "buffer/ByteBuf";
        return beforeCall(
                        "",
                        pipeline + ".fireChannelRead(Ljava/lang/Object;)",
                        code -> code.dup2()
                                .cast(holder)
                                .callInterface(holder, "content", "()L" + buffer + ";")
                                .callVirtual(buffer, "readableBytes", "()I")
                                .swap()
                                .callInterface(pipeline, "channel", "()L" + root + "channel/Channel;")
                                .bridge("delivered"))
                .asEssential();
    }
}

package dev.irqledger.demo;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.uring.IoUring;
import io.netty.channel.uring.IoUringChannelOption;
import io.netty.channel.uring.IoUringDatagramChannel;
import io.netty.channel.uring.IoUringIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A UDP server on one Netty event loop, with a choice of transport. It needs Netty 4.2 on the class path. */
public final class NettyServer {
    private static final int DATAGRAM_BYTES = 2048;

    private NettyServer() {}

    public static void main(String[] args) {
        Console.launch(args, NettyServer::serve);
    }

    private static void serve(Options options) throws IOException, InterruptedException {
        String transport = options.choice("transport", "epoll", "nio", "io_uring");
        InetSocketAddress address =
                new InetSocketAddress(options.address("bind"), options.integer("port", 0, 0, 65_535));
        int batch = options.integer("batch", 1, 1, 64);
        Counter counter = new Counter(options.flag("echo"));
        Console console = new Console(options);
        options.refuseUnknown();

        Bootstrap bootstrap = new Bootstrap()
                .option(ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(batch * DATAGRAM_BYTES))
                .handler(counter);
        EventLoopGroup loop = new MultiThreadIoEventLoopGroup(
                1, new DefaultThreadFactory("netty-reader", true), choose(transport, bootstrap));
        Channel channel = bootstrap.group(loop).bind(address).sync().channel();
        print(channel, "reader", counter);
        console.on("count", command -> {
            command.refuseUnknown();
            print(channel, "read", counter);
        });
        console.run();
        print(channel, "read", counter);
        loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).sync();
    }

    private static IoHandlerFactory choose(String transport, Bootstrap bootstrap) throws IOException {
        switch (transport) {
            case "epoll" -> {
                require(transport, Epoll.unavailabilityCause());
                bootstrap.channel(EpollDatagramChannel.class);
                bootstrap.option(EpollChannelOption.MAX_DATAGRAM_PAYLOAD_SIZE, DATAGRAM_BYTES);
                return EpollIoHandler.newFactory();
            }
            case "io_uring" -> {
                require(transport, IoUring.unavailabilityCause());
                bootstrap.channel(IoUringDatagramChannel.class);
                bootstrap.option(IoUringChannelOption.MAX_DATAGRAM_PAYLOAD_SIZE, DATAGRAM_BYTES);
                return IoUringIoHandler.newFactory();
            }
            default -> {
                bootstrap.channel(NioDatagramChannel.class);
                return NioIoHandler.newFactory();
            }
        }
    }

    private static void require(String transport, @Nullable Throwable obstacle) throws IOException {
        if (obstacle != null) {
            throw new IOException(transport + " is not available (" + obstacle + "); try --transport nio", obstacle);
        }
    }

    /** Runs on the event loop, which owns the counts. */
    private static void print(Channel channel, String kind, Counter counter) throws InterruptedException {
        channel.eventLoop()
                .submit(() -> new Line(kind)
                        .with("name", Thread.currentThread().getName())
                        .with("port", ((InetSocketAddress) channel.localAddress()).getPort())
                        .with("datagrams", counter.datagrams)
                        .with("bytes", counter.bytes)
                        .print())
                .sync();
    }

    private static final class Counter extends SimpleChannelInboundHandler<DatagramPacket> {
        private final boolean echo;
        private long datagrams;
        private long bytes;

        Counter(boolean echo) {
            this.echo = echo;
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
            datagrams++;
            bytes += packet.content().readableBytes();
            if (echo) {
                context.write(new DatagramPacket(packet.content().retain(), packet.sender()))
                        .addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
            }
        }

        @Override
        public void channelReadComplete(ChannelHandlerContext context) {
            context.flush();
        }
    }
}

package dev.irqledger.system.apps;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollEventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.unix.SegmentedDatagramPacket;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.function.Function;

/** Receives in each of Netty's ways. It keeps to what 4.1 and 4.2 share, so that it runs on both. */
public final class NettyPaths {
    /** The receive buffer that every channel here asks for. */
    public static final int RECEIVE_BUFFER = 150_000;

    private static final int BATCH = 64 * Peer.CAPACITY;
    private static final int SEGMENTS = 10;

    private final String transport;
    private final Function<ThreadFactory, EventLoopGroup> groups;
    private final Class<? extends Channel> type;
    private final Semaphore echoes = new Semaphore(0);

    NettyPaths(String transport, Function<ThreadFactory, EventLoopGroup> groups, Class<? extends Channel> type) {
        this.transport = transport;
        this.groups = groups;
        this.type = type;
    }

    @SuppressWarnings("deprecation") // The replacements for these groups are not in 4.1.
    public static void main(String[] args) throws Exception {
        if (Epoll.isAvailable()) {
            new NettyPaths("nio", threads -> new NioEventLoopGroup(1, threads), NioDatagramChannel.class).singly();
            NettyPaths epoll =
                    new NettyPaths("epoll", threads -> new EpollEventLoopGroup(1, threads), EpollDatagramChannel.class);
            epoll.singly();
            epoll.inBatches(EpollChannelOption.MAX_DATAGRAM_PAYLOAD_SIZE);
            epoll.coalesced("gro", 0);
            epoll.coalesced("gro-in-batches", BATCH / 2);
        } else {
            System.out.println("unavailable: " + Epoll.unavailabilityCause());
        }
        Books.close();
    }

    void singly() throws Exception {
        exchange(bootstrap("unconnected", Peer.CAPACITY, Peer.CAPACITY), false, Peer.SIZES);
        // On a connected socket Netty takes an empty datagram for none.
        int[] sizes = Arrays.stream(Peer.SIZES).filter(size -> size > 0).toArray();
        exchange(bootstrap("connected", Peer.CAPACITY, Peer.CAPACITY), true, sizes);
    }

    void inBatches(ChannelOption<Integer> slotSize) throws Exception {
        exchange(bootstrap("batches", BATCH, Peer.CAPACITY).option(slotSize, Peer.CAPACITY), false, Peer.SIZES);
    }

    /** Loopback hands a segmented send to a GRO socket in one piece. */
    private void coalesced(String name, int slotSize) throws Exception {
        Channel server = bind(bootstrap(name, BATCH, BATCH)
                .option(EpollChannelOption.UDP_GRO, true)
                .option(EpollChannelOption.MAX_DATAGRAM_PAYLOAD_SIZE, slotSize));
        Channel client = bind(bootstrap(name + "-client", BATCH, BATCH));
        client.writeAndFlush(new SegmentedDatagramPacket(
                        Unpooled.wrappedBuffer(new byte[SEGMENTS * 100 - 30]), 100, (InetSocketAddress)
                                server.localAddress()))
                .sync();
        client.eventLoop().submit(Books::sent).sync();
        // Some versions pass a bundle on whole when they read in batches. Either way one read brings it all.
        readAll(server, 1);
        echoes.drainPermits();
        client.close().sync();
    }

    private void exchange(Bootstrap bootstrap, boolean connected, int[] sizes) throws Exception {
        try (Peer peer = new Peer()) {
            Channel server = bind(bootstrap);
            if (connected) {
                server.connect(peer.address()).sync();
            }
            peer.send(server.localAddress(), sizes);
            readAll(server, sizes.length);
        }
    }

    /** Reading begins only now, so that there is a queue to read in batches. */
    private void readAll(Channel server, int datagrams) throws InterruptedException {
        server.config().setAutoRead(true);
        echoes.acquire(datagrams);
        server.close().sync();
    }

    private static Channel bind(Bootstrap bootstrap) throws InterruptedException {
        return bootstrap.bind(Books.ANY_PORT).sync().channel();
    }

    @SuppressWarnings("deprecation") // RECVBUF_ALLOCATOR is not in 4.1.
    private Bootstrap bootstrap(String name, int bufferBytes, int bytesForEach) {
        return new Bootstrap()
                .group(groups.apply(task -> {
                    Thread thread = new Thread(task, transport + "-" + name);
                    thread.setDaemon(true);
                    return thread;
                }))
                .channel(type)
                .option(ChannelOption.AUTO_READ, false)
                .option(ChannelOption.SO_RCVBUF, RECEIVE_BUFFER)
                .option(ChannelOption.RCVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(bufferBytes))
                .handler(new Echo(bytesForEach));
    }

    private final class Echo extends ChannelInboundHandlerAdapter {
        private final int capacity;

        Echo(int capacity) {
            this.capacity = capacity;
        }

        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            DatagramPacket packet = (DatagramPacket) message;
            int port = ((InetSocketAddress) context.channel().localAddress()).getPort();
            Books.read(port, packet.content().readableBytes(), capacity);
            context.write(new DatagramPacket(Unpooled.wrappedBuffer(new byte[3]), packet.sender()))
                    .addListener(written -> {
                        Books.sent();
                        echoes.release();
                    });
            packet.release();
        }

        @Override
        public void channelReadComplete(ChannelHandlerContext context) {
            context.flush();
        }
    }
}

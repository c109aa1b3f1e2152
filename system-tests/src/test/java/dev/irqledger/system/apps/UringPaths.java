package dev.irqledger.system.apps;

import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.uring.IoUring;
import io.netty.channel.uring.IoUringChannelOption;
import io.netty.channel.uring.IoUringDatagramChannel;
import io.netty.channel.uring.IoUringIoHandler;

/** Receives through Netty 4.2's io_uring transport. */
public final class UringPaths {
    private UringPaths() {}

    public static void main(String[] args) throws Exception {
        if (IoUring.isAvailable()) {
            NettyPaths paths = new NettyPaths(
                    "io_uring",
                    threads -> new MultiThreadIoEventLoopGroup(1, threads, IoUringIoHandler.newFactory()),
                    IoUringDatagramChannel.class);
            paths.singly();
            paths.inBatches(IoUringChannelOption.MAX_DATAGRAM_PAYLOAD_SIZE);
        } else {
            System.out.println("unavailable: " + IoUring.unavailabilityCause());
        }
        Books.close();
    }
}

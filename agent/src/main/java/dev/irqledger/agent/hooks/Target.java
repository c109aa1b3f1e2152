package dev.irqledger.agent.hooks;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The classes that get hooks. They are matched by the end of their name, since Netty is often relocated. */
enum Target {
    JDK_CHANNEL("sun/nio/ch/DatagramChannelImpl"),
    JDK_LEGACY_SOCKET("java/net/AbstractPlainDatagramSocketImpl"),
    EPOLL_CHANNEL("channel/epoll/EpollDatagramChannel"),
    EPOLL_CONFIG("channel/epoll/EpollDatagramChannelConfig"),
    URING_CHANNEL("channel/uring/IoUringDatagramChannel"),
    URING_COMPLETIONS("channel/uring/IoUringDatagramChannel$IoUringDatagramChannelUnsafe"),
    URING_CONFIG("channel/uring/IoUringDatagramChannelConfig");

    private static final Target[] ALL = values();

    private final String suffix;

    Target(String suffix) {
        this.suffix = suffix;
    }

    /** The target of this internal class name, if any. It runs for every class that the JVM loads. */
    static @Nullable Target of(String className) {
        for (Target target : ALL) {
            if (className.endsWith(target.suffix)) {
                return target;
            }
        }
        return null;
    }

    List<Hook> hooks(String className, byte[] classFile) {
        return switch (this) {
            case JDK_CHANNEL -> JdkHooks.channel();
            case JDK_LEGACY_SOCKET -> JdkHooks.legacySocket();
            case EPOLL_CHANNEL -> netty(className, classFile).epollChannel();
            case URING_CHANNEL -> netty(className, classFile).lifeOfChannel();
            case URING_COMPLETIONS -> netty(className, classFile).uringCompletions();
            case EPOLL_CONFIG, URING_CONFIG -> netty(className, classFile).config();
        };
    }

    private NettyHooks netty(String className, byte[] classFile) {
        String root = className.substring(0, className.length() - suffix.length());
        // The hooks name Netty's buffers, which would fail to link if those had been moved somewhere else.
        if (!new String(classFile, StandardCharsets.ISO_8859_1).contains("L" + root + "buffer/ByteBuf")) {
            throw new IllegalStateException("its buffers are not in " + root + "buffer");
        }
        return new NettyHooks(root);
    }
}

package dev.irqledger.system.apps;

import io.aeron.Aeron;
import io.aeron.Publication;
import io.aeron.Subscription;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.ThreadingMode;
import io.aeron.driver.media.ReceiveChannelEndpoint;
import io.aeron.driver.media.SendChannelEndpoint;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import org.agrona.concurrent.UnsafeBuffer;

/** Streams messages through a stock Aeron media driver, which keeps the books through its own endpoint suppliers. */
public final class AeronDriver {
    private static final int MESSAGES = 2_000;
    private static final int STREAM = 1;

    private AeronDriver() {}

    public static void main(String[] args) throws Exception {
        try (MediaDriver driver = MediaDriver.launch(context());
                Aeron aeron = Aeron.connect(new Aeron.Context().aeronDirectoryName(driver.aeronDirectoryName()));
                Subscription subscription = aeron.addSubscription("aeron:udp?endpoint=127.0.0.1:0", STREAM)) {
            while (subscription.tryResolveChannelEndpointPort() == null) {
                Thread.yield();
            }
            Publication publication = aeron.addPublication(subscription.tryResolveChannelEndpointPort(), STREAM);
            UnsafeBuffer message = new UnsafeBuffer(new byte[200]);
            int sent = 0;
            for (int received = 0; received < MESSAGES; Thread.yield()) {
                if (sent < MESSAGES && publication.offer(message) > 0) {
                    sent++;
                }
                received += subscription.poll((buffer, offset, length, header) -> {}, MESSAGES);
            }
        }
        Books.close();
    }

    private static MediaDriver.Context context() {
        return new MediaDriver.Context()
                .aeronDirectoryName("aeron")
                .dirDeleteOnShutdown(true)
                .threadingMode(ThreadingMode.SHARED)
                .publicationTermBufferLength(1 << 20)
                .receiveChannelEndpointSupplier((channel, dispatcher, status, context) ->
                        new ReceiveChannelEndpoint(channel, dispatcher, status, context) {
                            @Override
                            public InetSocketAddress receive(ByteBuffer buffer) {
                                return note(super.receive(buffer), receiveDatagramChannel, buffer);
                            }
                        })
                .sendChannelEndpointSupplier(
                        (channel, status, context) -> new SendChannelEndpoint(channel, status, context) {
                            @Override
                            public InetSocketAddress receive(ByteBuffer buffer) {
                                return note(super.receive(buffer), receiveDatagramChannel, buffer);
                            }
                        });
    }

    private static InetSocketAddress note(InetSocketAddress sender, DatagramChannel channel, ByteBuffer buffer) {
        if (sender != null) {
            Books.read(Peer.port(channel), buffer.position(), buffer.capacity());
        }
        return sender;
    }
}

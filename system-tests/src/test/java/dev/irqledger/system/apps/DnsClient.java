package dev.irqledger.system.apps;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.SimpleResolver;
import org.xbill.DNS.Type;

/** Has dnsjava, which opens a socket for every query, ask a server on loopback that answers with the question. */
public final class DnsClient {
    private static final int QUERIES = 100;

    private DnsClient() {}

    public static void main(String[] args) throws Exception {
        try (Peer server = new Peer()) {
            SimpleResolver resolver = new SimpleResolver((InetSocketAddress) server.address());
            ByteBuffer buffer = ByteBuffer.allocate(Peer.CAPACITY);
            for (int i = 0; i < QUERIES; i++) {
                Record question = Record.newRecord(Name.fromString("host" + i + ".test."), Type.A, DClass.IN);
                var pending = resolver.sendAsync(Message.newQuery(question)).toCompletableFuture();
                InetSocketAddress client = (InetSocketAddress) server.channel.receive(buffer.clear());
                Books.read(Peer.port(server.channel), buffer.position(), buffer.capacity());
                Message answer = new Message(buffer.flip());
                answer.getHeader().setFlag(Flags.QR);
                server.channel.send(ByteBuffer.wrap(answer.toWire()), client);
                Books.OWN.addReads(
                        "dnsjava NIO selector",
                        client.getPort(),
                        1,
                        pending.get().numBytes(),
                        0);
            }
        }
        Books.close();
    }
}

package dev.irqledger.system.apps;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.List;

/** Two members of one multicast group. It runs only where loopback is the one device there is. */
public final class Multicast {
    private Multicast() {}

    public static void main(String[] args) throws Exception {
        if (NetworkInterface.networkInterfaces().count() != 1) {
            throw new IllegalStateException("this is not a private network namespace");
        }
        NetworkInterface loopback = NetworkInterface.getByName("lo");
        InetSocketAddress group = new InetSocketAddress(InetAddress.getByName("239.1.2.3"), 5000);
        List<DatagramChannel> members = new ArrayList<>();
        for (int i = 0; i < 2; i++) {
            DatagramChannel member = DatagramChannel.open(StandardProtocolFamily.INET)
                    .setOption(StandardSocketOptions.SO_REUSEADDR, true)
                    .bind(group);
            member.join(group.getAddress(), loopback);
            members.add(member);
        }
        try (Peer peer = new Peer()) {
            peer.channel.setOption(StandardSocketOptions.IP_MULTICAST_IF, loopback);
            peer.send(group, Peer.SIZES);
        }
        for (DatagramChannel member : members) {
            Threads.run("member-" + members.indexOf(member), () -> {
                for (int i = 0; i < Peer.SIZES.length; i++) {
                    Peer.receive(member, ByteBuffer.allocate(Peer.CAPACITY));
                }
            });
        }
        Books.close();
    }
}

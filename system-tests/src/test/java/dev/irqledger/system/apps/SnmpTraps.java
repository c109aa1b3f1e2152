package dev.irqledger.system.apps;

import java.nio.ByteBuffer;
import java.util.concurrent.Semaphore;
import org.snmp4j.CommandResponder;
import org.snmp4j.CommandResponderEvent;
import org.snmp4j.CommunityTarget;
import org.snmp4j.PDU;
import org.snmp4j.Snmp;
import org.snmp4j.TransportMapping;
import org.snmp4j.TransportStateReference;
import org.snmp4j.mp.SnmpConstants;
import org.snmp4j.smi.Address;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.UdpAddress;
import org.snmp4j.smi.VariableBinding;
import org.snmp4j.transport.DefaultUdpTransportMapping;
import org.snmp4j.transport.TransportListener;

/** Sends traps from one SNMP4J session to another. */
public final class SnmpTraps {
    private static final int TRAPS = 100;

    private SnmpTraps() {}

    public static void main(String[] args) throws Exception {
        DefaultUdpTransportMapping listening = new DefaultUdpTransportMapping(new UdpAddress("127.0.0.1/0"));
        listening.addTransportListener(new TransportListener() {
            @Override
            public <A extends Address> void processMessage(
                    TransportMapping<? super A> source, A from, ByteBuffer message, TransportStateReference state) {
                Books.read(
                        listening.getListenAddress().getPort(), message.limit(), listening.getMaxInboundMessageSize());
            }
        });
        Semaphore handled = new Semaphore(0);
        try (Snmp receiver = new Snmp(listening);
                Snmp sender = new Snmp(new DefaultUdpTransportMapping(new UdpAddress("127.0.0.1/0")))) {
            receiver.addCommandResponder(new CommandResponder() {
                @Override
                public <A extends Address> void processPdu(CommandResponderEvent<A> event) {
                    handled.release();
                }
            });
            receiver.listen();
            CommunityTarget<UdpAddress> target =
                    new CommunityTarget<>(listening.getListenAddress(), new OctetString("public"));
            target.setVersion(SnmpConstants.version2c);
            for (int i = 0; i < TRAPS; i++) {
                PDU trap = new PDU();
                trap.setType(PDU.TRAP);
                trap.add(new VariableBinding(SnmpConstants.sysDescr, new OctetString("x".repeat(i))));
                sender.send(trap, target);
                handled.acquire();
            }
        }
        Books.close();
    }
}

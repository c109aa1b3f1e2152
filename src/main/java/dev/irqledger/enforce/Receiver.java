package dev.irqledger.enforce;

import dev.irqledger.host.control.NapiThreads;
import dev.irqledger.host.control.NetDevice;
import dev.irqledger.host.control.NetworkNamespace;
import dev.irqledger.host.proc.BlockedCall;
import dev.irqledger.input.BadInputException;
import dev.irqledger.input.FileProblem;
import dev.irqledger.record.Target;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A process, and a device in its network namespace on which ISA can be enforced. Opening one changes nothing. */
public final class Receiver implements AutoCloseable {
    private final Path process;
    private final NetDevice device;
    private final Readers readers;

    private Receiver(Path process, NetDevice device) {
        this.process = process;
        this.device = device;
        readers = new Readers(process, device);
    }

    public static Receiver open(Target target, String deviceName) throws IOException {
        Path process = target.folder();
        long pid = target.pid();
        NetworkNamespace namespace;
        try {
            namespace = NetworkNamespace.join(process.resolve("ns/net"));
        } catch (IOException e) {
            throw new IOException(
                    "cannot look into the network of process " + pid + " (" + FileProblem.describe(e)
                            + "); run as root",
                    e);
        }
        try {
            return new Receiver(process, suitable(find(deviceName, namespace, pid)));
        } catch (IOException | BadInputException e) {
            namespace.close();
            throw e;
        }
    }

    /** What would be done now. */
    public Plan plan() throws IOException {
        List<Reader> found = readers.look();
        if (!readers.hasAgent() && !BlockedCall.visibleIn(process)) {
            throw new IOException("cannot find the readers of process " + process.getFileName() + ": it has no agent,"
                    + " and its threads' system calls are hidden. Run as root, or use irqledger attach first");
        }
        return new Plan(
                device.name(),
                !device.threaded().equals("0"),
                readers.hasAgent(),
                found,
                readers.portsWithoutReader(),
                Priorities.ofBottomHalf(found));
    }

    NetDevice device() {
        return device;
    }

    Readers readers() {
        return readers;
    }

    private static NetDevice find(String name, NetworkNamespace namespace, long pid) throws IOException {
        List<NetDevice> devices = NetDevice.allIn(namespace);
        return devices.stream()
                .filter(device -> device.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException("the network namespace of process " + pid + " has no device "
                        + name + "; it has "
                        + devices.stream().map(NetDevice::name).toList()));
    }

    private static NetDevice suitable(NetDevice device) throws IOException {
        if (device.threaded().isEmpty()) {
            throw new IOException("this kernel has no threaded NAPI; enforce needs Linux 5.12 or later");
        } else if (!device.isUp()) {
            throw new BadInputException(device.name() + " is down; bring it up first");
        } else if (new NapiThreads(device).knownToLackNapi()) {
            throw withoutNapi(device);
        }
        List<Path> steered = device.steeredQueues();
        if (!steered.isEmpty()) {
            throw new BadInputException(device.name() + " uses RPS, which would hand its packets back to a softirq"
                    + " and undo the effect; write 0 to " + steered.get(0)
                    + (steered.size() > 1 ? " and to the other queues' rps_cpus" : ""));
        }
        return device;
    }

    static BadInputException withoutNapi(NetDevice device) {
        return new BadInputException(device.name() + " has no NAPI, so its receive work cannot become a thread. Name"
                + " the physical device under a bond, bridge or VLAN; on a veth, run ethtool -K " + device.name()
                + " gro on");
    }

    @Override
    public void close() {
        readers.close();
        device.namespace().close();
    }
}

package dev.irqledger.host.control;

import dev.irqledger.host.proc.SmallFiles;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;

/** A network device, as sysfs shows it inside its namespace. The index stays the same when it is renamed. */
public record NetDevice(NetworkNamespace namespace, String name, int index, String hardwareAddress) {
    private static final Path DEVICES = Path.of("/sys/class/net");
    private static final int IFF_UP = 1;

    public static List<NetDevice> allIn(NetworkNamespace namespace) throws IOException {
        return namespace.call(() -> Arrays.stream(SmallFiles.list(DEVICES))
                .sorted()
                .map(name -> new NetDevice(
                        namespace,
                        name,
                        (int) SmallFiles.readNumber(DEVICES.resolve(name).resolve("ifindex")),
                        SmallFiles.read(DEVICES.resolve(name).resolve("address"))))
                .filter(device -> device.index > 0)
                .toList());
    }

    /** Whether the name still means this device. */
    public boolean exists() throws IOException {
        return read("ifindex").equals(Integer.toString(index));
    }

    public boolean isUp() throws IOException {
        String flags = read("flags");
        return !flags.isEmpty() && (Integer.decode(flags) & IFF_UP) != 0;
    }

    /** "0" for softirqs, else a mode of threaded NAPI. Empty before Linux 5.12, which has no such mode. */
    public String threaded() throws IOException {
        return read("threaded");
    }

    public void setThreaded(String mode) throws IOException {
        namespace.call(() -> Files.writeString(folder().resolve("threaded"), mode));
    }

    /** The {@code rps_cpus} files that hand the device's packets to other CPUs. */
    public List<Path> steeredQueues() throws IOException {
        Path queues = folder().resolve("queues");
        return namespace.call(() -> Arrays.stream(SmallFiles.list(queues))
                .sorted()
                .map(queue -> queues.resolve(queue).resolve("rps_cpus"))
                .filter(mask -> !SmallFiles.read(mask).matches("[0,]*"))
                .toList());
    }

    /**
     * The addresses, as Java prints them, whose packets come in through other devices. Those of a VLAN, bond or bridge
     * on top of this device are not among them, nor those of {@code lo}, where service addresses are often kept.
     */
    public Set<String> addressesOfOthers() throws IOException {
        return namespace.call(() -> {
            Set<String> related = new HashSet<>(Set.of("lo"));
            addStack(name, related);
            Set<String> addresses = new HashSet<>();
            for (String other : SmallFiles.list(DEVICES)) {
                if (!related.contains(other)) {
                    addressesOf(other).forEach(address -> addresses.add(address.getHostAddress()));
                }
            }
            return addresses;
        });
    }

    private static void addStack(String device, Set<String> names) {
        names.add(device);
        for (String entry : SmallFiles.list(DEVICES.resolve(device))) {
            if (entry.startsWith("upper_")) {
                addStack(entry.substring("upper_".length()), names);
            }
        }
    }

    /** Java takes IPv6 addresses from the main thread's namespace, so those are read here. */
    private static List<InetAddress> addressesOf(String device) throws IOException {
        List<InetAddress> addresses = new ArrayList<>();
        NetworkInterface known = NetworkInterface.getByName(device);
        if (known != null) {
            known.inetAddresses().filter(Inet4Address.class::isInstance).forEach(addresses::add);
        }
        for (String row :
                SmallFiles.read(Path.of("/proc/thread-self/net/if_inet6")).split("\n", -1)) {
            if (row.endsWith(" " + device)) {
                addresses.add(InetAddress.getByAddress(HexFormat.of().parseHex(row, 0, 32)));
            }
        }
        return addresses;
    }

    private String read(String attribute) throws IOException {
        return namespace.call(() -> SmallFiles.read(folder().resolve(attribute)));
    }

    private Path folder() {
        return DEVICES.resolve(name);
    }
}

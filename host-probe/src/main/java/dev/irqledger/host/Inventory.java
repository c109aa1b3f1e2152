package dev.irqledger.host;

import dev.irqledger.host.libc.NativeAccess;
import dev.irqledger.host.proc.SmallFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import oshi.SystemInfo;
import oshi.hardware.NetworkIF;

/**
 * The operating system, memory and network devices, from OSHI. It takes some tenths of a second to load, so it is for
 * commands that a person runs rather than for the recorder.
 */
public record Inventory(String operatingSystem, int physicalCores, long memoryBytes, List<Nic> nics) {

    /** A network device other than loopback. {@code driver} is empty for a virtual one, and a speed may be 0. */
    public record Nic(String name, String driver, long mtu, long speedBitsPerSecond, int receiveQueues) {}

    /** Empty where OSHI cannot load its native library. */
    public static Inventory read() {
        if (!NativeAccess.available()) {
            return new Inventory("", 0, 0, List.of());
        }
        SystemInfo system = new SystemInfo();
        return new Inventory(
                (system.getOperatingSystem().getFamily() + " "
                                + system.getOperatingSystem().getVersionInfo().getVersion())
                        .strip(),
                system.getHardware().getProcessor().getPhysicalProcessorCount(),
                system.getHardware().getMemory().getTotal(),
                system.getHardware().getNetworkIFs().stream()
                        .map(Inventory::describe)
                        .sorted(Comparator.comparing(Nic::name))
                        .toList());
    }

    private static Nic describe(NetworkIF device) {
        Path folder = HostFacts.SYS.resolve("class/net").resolve(device.getName());
        long queues = Arrays.stream(SmallFiles.list(folder.resolve("queues")))
                .filter(queue -> queue.startsWith("rx-"))
                .count();
        return new Nic(device.getName(), driver(folder), device.getMTU(), Math.max(0, device.getSpeed()), (int) queues);
    }

    private static String driver(Path folder) {
        try {
            return String.valueOf(
                    Files.readSymbolicLink(folder.resolve("device/driver")).getFileName());
        } catch (IOException virtualDevice) {
            return "";
        }
    }
}

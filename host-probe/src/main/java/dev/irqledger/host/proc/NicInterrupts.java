package dev.irqledger.host.proc;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells which interrupts belong to network devices: by what sysfs lists for each device, or else by name. */
public final class NicInterrupts {
    private static final Pattern QUEUE = Pattern.compile("(^|[ ,-])(eth\\d|en[opsx]\\d|em\\d|ib\\d|wl[aop]|iwlwifi)"
            + "|(?i:tx-?rx)|mlx5_comp|mlx4-\\d|virtio\\d+-(input|output)\\.\\d|gve-ntfy|mana_q");

    /** Vectors of a network device that carry commands and events, never packets. */
    private static final Pattern CONTROL =
            Pattern.compile("-config$|async|_cmd|_pages|ctrl|mgmnt|mgmt|:misc|:mbx|-control$");

    private final Set<String> listed = new HashSet<>();

    /** Takes the devices as they are now. */
    public NicInterrupts(Path sysRoot) {
        Path devices = sysRoot.resolve("class/net");
        for (String name : SmallFiles.list(devices)) {
            Path device = devices.resolve(name).resolve("device");
            // A virtio device's vectors belong to its parent on the PCI bus.
            boolean virtio = SmallFiles.read(device.resolve("modalias")).startsWith("virtio");
            Path owner = virtio ? device.resolve("..") : device;
            String[] vectors = SmallFiles.list(owner.resolve("msi_irqs"));
            listed.addAll(Arrays.asList(vectors));
            if (vectors.length == 0) {
                listed.add(SmallFiles.read(owner.resolve("irq")));
            }
        }
        // sysfs gives 0 for a device with no interrupt line.
        listed.remove("0");
    }

    /** Whether the row of {@code /proc/interrupts} with this label and these handlers carries packets. */
    public boolean includes(String irq, String name) {
        return Character.isDigit(irq.charAt(0))
                && !CONTROL.matcher(name).find()
                && (listed.contains(irq) || QUEUE.matcher(name).find());
    }
}

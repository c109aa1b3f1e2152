package dev.irqledger.host.proc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.irqledger.host.proc.HostCounters.Irq;
import dev.irqledger.host.proc.HostCounters.Softnet;
import dev.irqledger.host.proc.HostCounters.Times;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HostCountersTest {
    @AutoClose
    private final FakeProc proc = new FakeProc();

    private HostCounters read() {
        return HostCounters.read(proc.root(), proc.sys());
    }

    @Test
    void rowsMayHaveACountAgainstTheColonOneCountOrNone() {
        proc.write(
                "interrupts",
                "           CPU0       CPU1",
                " 56:       1200         34     GICv2 189 Level     eth0",
                "FIQ:              usb_fiq",
                "IPI0:2768808080         11  Rescheduling interrupts",
                "ERR:          5");

        assertThat(read().irqs())
                .containsExactly(
                        new Irq("56", "eth0", true, 1234, Map.of(0, 1200L, 1, 34L)),
                        new Irq("FIQ", "usb_fiq", false, 0, Map.of()),
                        new Irq(
                                "IPI0",
                                "Rescheduling interrupts",
                                false,
                                2_768_808_091L,
                                Map.of(0, 2_768_808_080L, 1, 11L)),
                        new Irq("ERR", "", false, 5, Map.of(0, 5L)));
    }

    @Test
    void columnsBelongToTheCpusThatTheHeaderNames() {
        proc.write("interrupts", "  CPU0  CPU2  CPU5", " 40:  1  2  3  PCI-MSI 1-edge  eth0-TxRx-0");

        assertThat(read().irqs().get(0).byCpu()).isEqualTo(Map.of(0, 1L, 2, 2L, 5, 3L));
    }

    @Test
    void columnsOfCpusThatWereNeverPluggedInAreLeftOut() {
        String header = IntStream.range(0, 128).mapToObj(cpu -> "CPU" + cpu).collect(Collectors.joining("   "));
        proc.write("softirqs", header, "  NET_TX: " + " 9".repeat(128), "  NET_RX: 70 0" + " 0".repeat(126));
        proc.write("stat", "cpu  2 0 2 2 0 0 0", "cpu0 1 0 1 1 0 0 0", "cpu1 1 0 1 1 0 0 0");

        assertThat(read().netRx()).isEqualTo(Map.of(0, 70L, 1, 0L));
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 11, 13, 15})
    void softnetRowsFindTheirCpusPastOneThatIsOffline(int columns) {
        proc.write("stat", "cpu0 1 0 1 1", "cpu10 1 0 1 1");
        proc.write("net/softnet_stat", softnetRow(columns, 0), softnetRow(columns, 10));

        assertThat(read().softnet())
                .containsExactly(new Softnet(0, 0xfedc_ba98L, 2, 3, 26), new Softnet(10, 0xfedc_ba98L, 2, 3, 26));
    }

    private static String softnetRow(int columns, int cpu) {
        List<Long> all = List.of(0xfedc_ba98L, 2L, 3L, 0L, 0L, 0L, 0L, 0L, 0L, 26L, 5L, 6L, (long) cpu, 8L, 9L);
        return all.stream().limit(columns).map("%08x"::formatted).collect(Collectors.joining(" "));
    }

    @Test
    void softnetsOwnCpuColumnIsBelievedOverItsPlace() {
        proc.write("net/softnet_stat", softnetRow(13, 6));

        assertThat(read().softnet()).extracting(Softnet::cpu).containsExactly(6);
    }

    @Test
    void timesSkipTheTotalAndSurviveAnUnderflow() {
        proc.write(
                "stat",
                "cpu  9 9 9 9 9 9 9",
                "cpu0 1 2 3 4 5 6 7 18446744073709551615 0 0",
                "cpu1 1 0 0 0 0 18446744073709551615",
                "ctxt 5");

        assertThat(read().times())
                .containsExactly(new Times(0, 60_000_000, 60_000_000, 70_000_000), new Times(1, 10_000_000, 0, 0));
    }

    @Test
    void aHostThatCountsNothingIsToldFromOneWithNoFiles() {
        assertThat(read().allZero()).isFalse();
        assertThat(read().unreadable()).hasSize(4);

        proc.write("stat", "cpu0 0 0 0 0 0 0 0 0 0 0").write("softirqs", " CPU0", "NET_RX: 0");
        assertThat(read().allZero()).isTrue();
        assertThat(read().unreadable())
                .containsExactly(proc.root().resolve("interrupts"), proc.root().resolve("net/softnet_stat"));

        proc.write("softirqs", " CPU0", "NET_RX: 1");
        assertThat(read().allZero()).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            PCI-MSI-edge      eth3-TxRx-7                             | true
            PCI-MSI-edge      mlx5_comp4@pci:0000:3b:00.0             | true
            IR-PCI-MSI 524289-edge      i40e-ens1f0-TxRx-0            | true
            PCI-MSI 81921-edge      ens5-Tx-Rx-1                      | true
            PCI-MSIX-0000:00:03.0   1-edge      virtio2-input.0       | true
            IO-APIC-fasteoi   ehci_hcd:usb1, eth1                     | true
            PCI-MSI-edge      mlx5_async_eq@pci:0000:3b:00.0          | false
            PCI-MSI 81920-edge      ena-mgmnt@pci:0000:00:05.0        | false
            PCI-MSIX-0000:00:02.0   1-edge      virtio1-req.0         | false
            PCI-MSI 65536-edge      nvme0q0                           | false
            IO-APIC-edge      timer                                   | false
            """)
    void aNicsQueuesAreKnownByName(String description, boolean nic) {
        proc.write("interrupts", " CPU0", " 70:  1  " + description);

        assertThat(read().irqs().get(0).nic()).isEqualTo(nic);
    }

    @Test
    void aNicOfAnyNameIsKnownThroughSysfs() {
        proc.write("sysfs/class/net/wan/device/msi_irqs/70", "msix").write("sysfs/class/net/lan/device/irq", "17");
        proc.write("sysfs/class/net/none/device/irq", "0");
        proc.write(
                "interrupts",
                " CPU0",
                "  0:  1  edge  timer",
                " 17:  1  edge  lan",
                " 70:  1  edge  wan-0",
                " 71:  1  edge  disk");

        assertThat(read().irqs()).filteredOn(Irq::nic).extracting(Irq::irq).containsExactly("17", "70");
    }

    @Test
    void readsThePublicSamples() throws IOException {
        String folder = System.getenv("IRQLEDGER_SAMPLES");
        assumeTrue(folder != null, "IRQLEDGER_SAMPLES names no folder of public samples");
        Path samples = Path.of(folder, "proc");
        proc.write("softirqs", Files.readAllBytes(samples.resolve("softirqs-i7")));
        proc.write("net/softnet_stat", Files.readAllBytes(samples.resolve("softnet_stat-old")));
        assertThat(read().netRx()).hasSize(8);
        assertThat(read().softnet())
                .hasSize(8)
                .extracting(Softnet::cpu, Softnet::processed, Softnet::squeezed)
                .startsWith(tuple(0, 0x1ba0_fbc3L, 0x1b3L));

        for (Map.Entry<String, String> card :
                Map.of("ixgbe", "-TxRx-", "mlx5", "mlx5_comp").entrySet()) {
            proc.write("interrupts", Files.readAllBytes(samples.resolve("interrupts-" + card.getKey())));
            assertThat(read().irqs())
                    .filteredOn(irq -> irq.name().contains(card.getValue()))
                    .isNotEmpty()
                    .allMatch(Irq::nic);
            assertThat(read().irqs())
                    .filteredOn(Irq::nic)
                    .allMatch(irq -> irq.name().matches(".*(eth|mlx5_comp).*"));
        }
    }
}

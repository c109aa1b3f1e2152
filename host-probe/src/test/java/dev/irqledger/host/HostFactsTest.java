package dev.irqledger.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.host.proc.FakeProc;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HostFactsTest {
    @AutoClose
    private final FakeProc proc = new FakeProc();

    private HostFacts read() {
        return HostFacts.read(proc.root(), proc.sys());
    }

    private void configure(String options) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(("CONFIG_X86=y\nCONFIG_HZ_250=y\nCONFIG_HZ=250\n" + options + "\n").getBytes(UTF_8));
        }
        proc.write("config.gz", bytes.toByteArray());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            CONFIG_TICK_CPU_ACCOUNTING=y        | quiet         | tsc hpet | 9000 | 0 | TICK
            CONFIG_IRQ_TIME_ACCOUNTING=y        | quiet         | tsc hpet | 9000 | 4 | IRQ_TIME
            CONFIG_IRQ_TIME_ACCOUNTING=y        | quiet         | tsc hpet | 10   | 0 | IRQ_TIME
            CONFIG_IRQ_TIME_ACCOUNTING=y        | tsc=noirqtime | tsc hpet | 10   | 0 | TICK
            CONFIG_IRQ_TIME_ACCOUNTING=y        | quiet         | hpet     | 10   | 0 | TICK
            CONFIG_IRQ_TIME_ACCOUNTING=y        | quiet         | hpet     | 9000 | 4 | UNKNOWN
            CONFIG_VIRT_CPU_ACCOUNTING_NATIVE=y | quiet         | tod      | 9000 | 4 | UNKNOWN
                                                | quiet         | tsc      | 9000 | 4 | IRQ_TIME
                                                | quiet         | tsc      | 9000 | 0 | TICK
                                                | quiet         | tsc      | 10   | 0 | UNKNOWN
            """)
    void tellsWhoIsBilledForInterrupts(
            String option, String commandLine, String clocks, int userTicks, int irqTicks, AccountingMode mode)
            throws IOException {
        if (option != null) {
            configure(option);
        }
        proc.write("cmdline", commandLine).write("stat", "cpu0 " + userTicks + " 0 0 0 0 " + irqTicks + " 0");
        proc.write("sysfs/devices/system/clocksource/clocksource0/available_clocksource", clocks);

        assertThat(read().accounting()).isEqualTo(mode);
    }

    @Test
    void readsACopyOfAnotherHost() throws IOException {
        configure("# CONFIG_IRQ_TIME_ACCOUNTING is not set");
        proc.write("sys/kernel/hostname", "edge-3")
                .write("sys/kernel/osrelease", "6.8.0")
                .write("sys/net/core/rmem_max", "212992");
        proc.write("cpuinfo", "processor\t: 0", "CPU part\t: 0xd0c").write("stat", "cpu 0", "cpu0 0", "cpu2 0");

        assertThat(read())
                .isEqualTo(new HostFacts("edge-3", "6.8.0", "Arm part 0xd0c", 2, 250, AccountingMode.TICK, 212_992));
    }

    @Test
    void whatCannotBeReadIsUnknown() {
        proc.write("config.gz", "not gzip");

        assertThat(read()).isEqualTo(new HostFacts("", "", "", 0, 0, AccountingMode.UNKNOWN, 0));
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void theCoarseClockGivesThisKernelsTickRate() {
        assertThat(HostFacts.tickHzFromClock())
                .isPositive()
                .isEqualTo(HostFacts.read().tickHz());
    }
}

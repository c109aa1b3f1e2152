package dev.irqledger.host.proc;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledOnOs(architectures = "amd64", disabledReason = "the system calls have x86-64's numbers")
class BlockedCallTest {
    @AutoClose
    private final FakeProc task = new FakeProc();

    /** Descriptor 5 is waited on for reading and 6 for writing, both by epoll descriptor 9 and by an array at 0x10. */
    @BeforeEach
    void openDescriptors() throws IOException {
        task.write(
                "fdinfo/9",
                "pos:\t0",
                "tfd:        5 events:       19 data: 5",
                "tfd:        6 events:        4 data: 6");
        ByteBuffer memory = ByteBuffer.allocate(32).order(ByteOrder.nativeOrder());
        task.write(
                "mem",
                memory.putInt(16, 6).putInt(20, 4).putInt(24, 5).putInt(28, 1).array());
        Path descriptors = Files.createDirectory(task.root().resolve("fd"));
        Files.createSymbolicLink(descriptors.resolve("5"), Path.of("socket:[500]"));
        Files.createSymbolicLink(descriptors.resolve("6"), Path.of("socket:[600]"));
        Files.createSymbolicLink(descriptors.resolve("7"), Path.of("pipe:[700]"));
    }

    @ParameterizedTest
    @CsvSource({
        "45 0x6 0x7f00 0x800, [600]",
        "232 0x9 0x7f00 0x400, [500]",
        "7 0x10 0x2 0xffffffff, [500]",
        "7 0xffffffffffffffff 0xffffffffffffffff 0x0, []",
        "0 0x7 0x7f00 0x800, []",
        "0 0x8 0x7f00 0x800, []",
        "202 0x5 0x80 0x0, []",
        "running, []",
        "-1 0x7ffc 0x7f00, []"
    })
    void namesTheSocketsThatAThreadWaitsToRead(String call, String inodes) {
        task.write("syscall", call);

        assertThat(BlockedCall.awaitedSockets(task.root())).hasToString(inodes);
    }
}

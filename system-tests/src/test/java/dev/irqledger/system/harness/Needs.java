package dev.irqledger.system.harness;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.security.auth.module.UnixSystem;
import dev.irqledger.host.ebpf.EbpfSupport;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Skips a test that this machine cannot run, with the reason. With {@code IRQLEDGER_REQUIRE=all} it fails instead. */
public final class Needs {
    private static final boolean ALL_REQUIRED = "all".equals(System.getenv("IRQLEDGER_REQUIRE"));

    private Needs() {}

    /** For what CI provides. */
    public static void that(boolean present, String reasonIfNot) {
        if (!present && ALL_REQUIRED) {
            fail("this test is required here, but " + reasonIfNot);
        }
        optional(present, reasonIfNot);
    }

    /** For what even CI may lack, such as a kernel feature. It never fails. */
    public static void optional(boolean present, String reasonIfNot) {
        assumeTrue(present, reasonIfNot);
    }

    public static boolean isRoot() {
        return new UnixSystem().getUid() == 0;
    }

    public static void root() {
        that(isRoot(), "it needs root");
    }

    /** Root, and all that the eBPF programs take. */
    public static void ebpf() {
        root();
        Optional<String> problem =
                EbpfSupport.privilegeProblem().or(EbpfSupport::btfProblem).or(EbpfSupport::libraryProblem);
        that(problem.isEmpty(), problem.orElse(""));
        String missing = EbpfSupport.missingTracepoints();
        that(missing.isEmpty(), "the kernel lacks the tracepoints " + missing);
    }

    /** What {@code irqledger lab} needs. */
    public static void lab() {
        root();
        program("ip");
        program("ethtool");
        that(Runtime.getRuntime().availableProcessors() > 1, "it needs two CPUs");
        optional(Files.exists(Path.of("/sys/class/net/lo/threaded")), "this kernel has no threaded NAPI");
    }

    /** A program on the path or in an sbin folder. */
    public static Path program(String name) {
        Optional<Path> found = Stream.of((System.getenv("PATH") + ":/usr/sbin:/sbin").split(File.pathSeparator))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        that(found.isPresent(), name + " is not installed");
        return found.orElseThrow();
    }
}

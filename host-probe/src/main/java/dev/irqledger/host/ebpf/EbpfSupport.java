package dev.irqledger.host.ebpf;

import com.sun.jna.Pointer;
import dev.irqledger.host.HostFacts;
import dev.irqledger.host.libc.NativeAccess;
import dev.irqledger.host.proc.SmallFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** What eBPF needs of a host. Each check returns what is missing and the remedy, or nothing if all is well. */
public final class EbpfSupport {
    private static final Path BTF = HostFacts.SYS.resolve("kernel/btf/vmlinux");
    private static final long CAP_SYS_ADMIN = 1L << 21;
    private static final long CAP_PERFMON_AND_BPF = 3L << 38;

    private EbpfSupport() {}

    public static Optional<String> privilegeProblem() {
        Path self = HostFacts.PROC.resolve("self");
        String hex = SmallFiles.field(SmallFiles.read(self.resolve("status")), "CapEff");
        long capabilities = hex.isEmpty() ? 0 : Long.parseUnsignedLong(hex, 16);
        if ((capabilities & CAP_SYS_ADMIN) == 0 && (capabilities & CAP_PERFMON_AND_BPF) != CAP_PERFMON_AND_BPF) {
            return Optional.of("eBPF needs root, or CAP_BPF and CAP_PERFMON; start the application with"
                    + " recorder=none and run 'sudo irqledger record --pid PID'");
        }
        String users = SmallFiles.read(self.resolve("uid_map"));
        return users.isEmpty() || users.endsWith("4294967295")
                ? Optional.empty()
                : Optional.of("eBPF needs the host's root, and this is root only in a user namespace;"
                        + " run 'irqledger record --pid PID' on the host");
    }

    public static Optional<String> btfProblem() {
        return Files.isReadable(BTF)
                ? Optional.empty()
                : Optional.of("the kernel has no BTF at " + BTF + "; use one built with CONFIG_DEBUG_INFO_BTF");
    }

    public static Optional<String> libraryProblem() {
        if (!NativeAccess.available()) {
            return NativeAccess.problem();
        }
        try {
            Libbpf.load();
            return Optional.empty();
        } catch (UnsatisfiedLinkError e) {
            return Optional.of(Libbpf.LIBRARY + " is not installed; install the package libbpf1 (Debian, Ubuntu)"
                    + " or libbpf (Fedora, RHEL)");
        }
    }

    /** Call only when {@link #libraryProblem()} has none. */
    public static String libraryVersion() {
        return Libbpf.load().libbpf_version_string();
    }

    /** The names of the tracepoints that this kernel lacks. Call only when neither BTF nor libbpf is missing. */
    public static String missingTracepoints() {
        return names(missingHooks(Libbpf.load()));
    }

    static String names(Set<Hook> hooks) {
        return hooks.stream().map(hook -> hook.tracepoint).collect(Collectors.joining(", "));
    }

    static Set<Hook> missingHooks(Libbpf libbpf) {
        Set<Hook> missing = EnumSet.allOf(Hook.class);
        Pointer btf = libbpf.btf__load_vmlinux_btf();
        if (btf != null) {
            missing.removeIf(hook ->
                    libbpf.btf__find_by_name_kind(btf, "btf_trace_" + hook.tracepoint, Libbpf.BTF_KIND_TYPEDEF) > 0);
            libbpf.btf__free(btf);
        }
        return missing;
    }

    /** The cheapest check comes first, so that an unprivileged process loads no library. */
    static void require() throws EbpfUnavailableException {
        Optional<String> problem =
                privilegeProblem().or(EbpfSupport::btfProblem).or(EbpfSupport::libraryProblem);
        if (problem.isPresent()) {
            throw new EbpfUnavailableException(problem.get());
        }
    }
}

package dev.irqledger.cli;

import dev.irqledger.host.HostFacts;
import dev.irqledger.probe.Survey;
import dev.irqledger.probe.SurveyReport;
import dev.irqledger.report.Json;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "probe",
        description = "Show the host's NIC interrupts, softirqs, UDP sockets, TSC and accounting mode.",
        footer = {
            "",
            "Examples:",
            "  irqledger probe",
            "  irqledger probe --pid 4242",
            "  irqledger probe --proc-root /host/proc --format json"
        })
final class ProbeCommand implements Runnable {
    @Mixin
    private OutputOptions output;

    @Option(names = "--proc-root", paramLabel = "DIR", description = "Read DIR, such as a copy, in place of /proc.")
    private Path procRoot = HostFacts.PROC;

    @Option(
            names = "--pid",
            paramLabel = "PID",
            description = "Add this process's threads, and show the sockets of its network namespace.")
    private @Nullable Long pid;

    @Override
    public void run() {
        Format format = output.format(Format.TEXT, Format.JSON, Format.CSV);
        Survey survey = Survey.of(procRoot, pid);
        survey.warnings().forEach(output::warn);
        output.print(
                switch (format) {
                    case JSON -> Json.of(survey);
                    case CSV -> SurveyReport.csv(survey);
                    default -> SurveyReport.text(survey);
                });
    }
}

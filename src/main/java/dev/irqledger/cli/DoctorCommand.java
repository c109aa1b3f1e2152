package dev.irqledger.cli;

import dev.irqledger.probe.Check;
import dev.irqledger.probe.Doctor;
import dev.irqledger.report.Csv;
import dev.irqledger.report.Json;
import dev.irqledger.report.Table;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;

@Command(
        name = "doctor",
        description = {
            "Tell what works on this host for this user, what does not, and the remedy.",
            "It exits with 1 only if nothing can be recorded."
        },
        footer = {"", "Examples:", "  irqledger doctor", "  sudo irqledger doctor --format json"})
final class DoctorCommand implements Callable<Integer> {
    @Mixin
    private OutputOptions output;

    @Override
    public Integer call() {
        Format format = output.format(Format.TEXT, Format.JSON, Format.CSV);
        List<Check> checks = Doctor.examine();
        output.print(
                switch (format) {
                    case JSON -> Json.of(Map.of("checks", checks));
                    case CSV -> csv(checks);
                    default -> text(checks);
                });
        boolean broken = checks.stream().anyMatch(check -> check.status() == Check.Status.BROKEN);
        return broken ? ExitCode.SOFTWARE : ExitCode.OK;
    }

    private static String text(List<Check> checks) {
        Table table = new Table().left("check", "status", "found");
        for (Check check : checks) {
            table.row(check.id(), check.status(), check.found());
            if (!check.remedy().isEmpty()) {
                table.row("", "", "remedy: " + check.remedy());
            }
        }
        return table.toString();
    }

    private static String csv(List<Check> checks) {
        Csv csv = new Csv("id", "status", "found", "remedy");
        checks.forEach(check -> csv.row(check.id(), check.status(), check.found(), check.remedy()));
        return csv.toString();
    }
}

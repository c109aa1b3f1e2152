package dev.irqledger.enforce;

import dev.irqledger.report.Table;
import dev.irqledger.report.Terminal;
import java.util.List;
import java.util.stream.Collectors;

/** A plan for the terminal. */
public final class PlanText {
    private PlanText() {}

    public static String of(Plan plan) {
        String device = plan.device();
        StringBuilder text = new StringBuilder(Terminal.paragraph(
                "Plan: ",
                (plan.alreadyThreaded() ? device + " is threaded already." : "switch " + device + " to threaded NAPI.")
                        + " Keep its NAPI threads at the highest priority among its readers, which is now "
                        + plan.napiPriority() + "."));
        Table table = new Table().right("tid").left("reader", "priority", "ports");
        plan.readers()
                .forEach(reader -> table.row(reader.tid(), reader.name(), reader.priority(), listed(reader.ports())));
        text.append('\n').append(plan.readers().isEmpty() ? "" : table + "\n");
        if (!plan.portsWithoutReader().isEmpty()) {
            text.append(Terminal.paragraph(
                    "Note: ",
                    "no reader was found for port " + listed(plan.portsWithoutReader()) + ". "
                            + (plan.agent()
                                    ? "No thread has read it or is waiting for it."
                                    : "Without an agent, a reader is seen only while it sleeps in a read, poll or"
                                            + " epoll call; irqledger attach finds the others.")));
        } else if (plan.readers().isEmpty()) {
            text.append(Terminal.paragraph("Note: ", "the process has no UDP socket that " + device + " can feed."));
        }
        return text.append(Terminal.paragraph(
                        "Warning: ",
                        "all other traffic on " + device + " is affected too, TCP and SSH included. It runs at the"
                                + " same priority, and while a higher thread holds the CPU it waits in the receive"
                                + " ring, or is lost when that is full."))
                .toString();
    }

    private static String listed(List<Integer> ports) {
        return ports.stream().map(String::valueOf).collect(Collectors.joining(", "));
    }
}

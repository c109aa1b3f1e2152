package dev.irqledger.probe;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.irqledger.host.Inventory;
import dev.irqledger.report.Csv;
import dev.irqledger.report.Table;
import dev.irqledger.report.Terminal;
import dev.irqledger.units.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A survey as text and as CSV. */
public final class SurveyReport {
    private static final int CPUS_NAMED = 4;

    private SurveyReport() {}

    public static String text(Survey survey) {
        List<String> parts = new ArrayList<>(List.of(facts(survey)));
        Inventory inventory = survey.inventory();
        parts.add(table(
                inventory == null ? List.of() : inventory.nics(),
                new Table().left("device", "driver").right("MTU", "Mbit/s", "receive queues"),
                (table, nic) -> table.row(
                        nic.name(),
                        nic.driver().isEmpty() ? "-" : nic.driver(),
                        nic.mtu(),
                        nic.speedBitsPerSecond() == 0 ? "-" : Figures.count(nic.speedBitsPerSecond() / 1_000_000),
                        nic.receiveQueues())));
        parts.add(table(
                survey.cpus(),
                new Table()
                        .right("CPU", "NET_RX runs", "NIC irqs", "RPS irqs", "packets")
                        .right("backlog drops", "squeezes", "softirq ms"),
                SurveyReport::cpuRow));
        parts.add(table(
                survey.irqs(),
                new Table().right("NIC irq").left("name").right("total").left("on CPUs, busiest first"),
                (table, irq) -> table.row(irq.irq(), irq.name(), Figures.count(irq.total()), busiest(irq.byCpu()))));
        parts.add(table(
                survey.sockets(),
                new Table().left("UDP address").right("port", "inode", "queued B", "dropped"),
                (table, socket) -> table.row(
                        socket.localAddress(),
                        socket.localPort(),
                        socket.inode(),
                        Figures.count(socket.queuedBytes()),
                        Figures.count(socket.dropped()))));
        parts.add(table(
                survey.threads(),
                new Table().left("thread").right("tid", "last CPU", "CPU ms", "run-queue wait ms"),
                (table, task) -> table.row(
                        task.name(),
                        task.tid(),
                        task.cpu(),
                        Figures.millis(task.cpuNs()),
                        Figures.millis(task.waitNs()))));
        parts.removeIf(String::isEmpty);
        return String.join("\n", parts);
    }

    private static String facts(Survey survey) {
        Survey.Kernel host = survey.host();
        Inventory inventory = survey.inventory();
        Survey.Clock clock = survey.clock();
        String system = inventory == null
                ? ""
                : fact("system", inventory.operatingSystem())
                        + fact("memory", inventory.memoryBytes() >> 20, " MiB")
                        + fact("cores", inventory.physicalCores(), "");
        return fact("host", host.name())
                + fact("kernel", host.kernel())
                + system
                + fact("CPUs", host.cpus(), " online")
                + fact("processor", host.cpuModel())
                + fact("tick", host.tickHz(), " Hz")
                + fact("accounting", host.accounting())
                + fact("clock", clock == null ? "" : describe(clock))
                + fact("rmem_max", host.rmemMax(), " B");
    }

    static String describe(Survey.Clock clock) {
        return clock.name() + ", " + Figures.decimal(clock.frequencyHz() / 1e6, 1) + " MHz, "
                + (clock.invariant() ? "invariant" : "not invariant");
    }

    private static String fact(String name, long value, String unit) {
        return fact(name, value == 0 ? "" : Figures.count(value) + unit);
    }

    private static String fact(String name, String value) {
        return value.isEmpty() ? "" : String.format("%-12s%s\n", name, Terminal.inert(value));
    }

    private static <T> String table(List<T> rows, Table table, BiConsumer<Table, T> add) {
        rows.forEach(row -> add.accept(table, row));
        return rows.isEmpty() ? "" : table.toString();
    }

    private static void cpuRow(Table table, Survey.Cpu cpu) {
        Long softirqNs = cpu.softirqNs();
        table.row(
                cpu.cpu(),
                count(cpu.netRx()),
                count(cpu.nicIrqs()),
                count(cpu.rpsIrqs()),
                count(cpu.packets()),
                count(cpu.backlogDrops()),
                count(cpu.squeezes()),
                softirqNs == null ? "-" : Figures.count(softirqNs / 1_000_000));
    }

    private static String count(@Nullable Long count) {
        return count == null ? "-" : Figures.count(count);
    }

    private static String busiest(Map<Integer, Long> byCpu) {
        return byCpu.entrySet().stream()
                .sorted(Map.Entry.<Integer, Long>comparingByValue().reversed())
                .limit(CPUS_NAMED)
                .map(entry -> entry.getKey().toString())
                .collect(Collectors.joining(", ", "", byCpu.size() > CPUS_NAMED ? ", ..." : ""));
    }

    /** A row for each value of the JSON form. {@code id} is the first field of a list's item: a CPU, irq or tid. */
    public static String csv(Survey survey) {
        Csv csv = new Csv("part", "id", "field", "value");
        addRows(csv, "probe", "", new ObjectMapper().valueToTree(survey));
        return csv.toString();
    }

    private static void addRows(Csv csv, String part, String id, JsonNode object) {
        for (Map.Entry<String, JsonNode> field : object.properties()) {
            JsonNode value = field.getValue();
            if (value.isValueNode()) {
                csv.row(part, id, field.getKey(), value.isNumber() ? value.numberValue() : value.asText());
            } else if (value.isObject()) {
                addRows(csv, field.getKey(), id, value);
            } else {
                for (JsonNode item : value) {
                    addRows(
                            csv,
                            field.getKey(),
                            item.isObject() ? item.elements().next().asText() : "",
                            item);
                }
            }
        }
    }
}

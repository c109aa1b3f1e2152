package dev.irqledger.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Recordings of the demo in each released format. The expected figures are sums of the files' own lines. */
class StoredTraceTest {
    @ParameterizedTest
    @CsvSource({
        "trace-1-ebpf.jsonl, ebpf, 1634178051, 19, 5449, 2789888, 14339, 1421984127, 1376939139",
        "trace-1-proc.jsonl, proc, 2360131560, 20, 3043, 1558016,   135,  533885119, 4353707820"
    })
    void itOpensWholeWithTheSameRawFigures(
            String file,
            String source,
            long durationNs,
            int threads,
            long datagrams,
            long bytes,
            long dropped,
            long linuxNs,
            long waitNs)
            throws IOException {
        JsonNode report = InProcess.json("report", InProcess.STORED.resolve(file));

        assertThat(report.get("warnings")).isEmpty();
        assertThat(report.get("source").asText()).isEqualTo(source);
        assertThat(report.get("durationNs").asLong()).isEqualTo(durationNs);
        assertThat(report.get("threads")).hasSize(threads);
        assertThat(sum(report, "threads", "datagrams")).isEqualTo(datagrams);
        assertThat(sum(report, "threads", "bytes")).isEqualTo(bytes);
        assertThat(sum(report, "threads", "linuxNs")).isEqualTo(linuxNs);
        assertThat(sum(report, "threads", "waitNs")).isEqualTo(waitNs);
        assertThat(sum(report, "sockets", "received")).isEqualTo(datagrams);
        assertThat(sum(report, "sockets", "dropped")).isEqualTo(dropped);
    }

    @ParameterizedTest
    @CsvSource("trace-1-ebpf.jsonl, 260721563")
    void measuredTimeStaysAsItWasMeasured(String file, long bottomHalfNs) throws IOException {
        JsonNode report = InProcess.json("report", InProcess.STORED.resolve(file));

        assertThat(report.at("/balance/bottomHalfNs").asLong()).isEqualTo(bottomHalfNs);
    }

    private static long sum(JsonNode report, String table, String field) {
        return report.get(table)
                .valueStream()
                .mapToLong(row -> row.get(field).asLong())
                .sum();
    }
}

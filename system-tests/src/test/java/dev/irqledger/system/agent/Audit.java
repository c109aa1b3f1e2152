package dev.irqledger.system.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** One run of an application that keeps its own books, beside what its agent counted. */
record Audit(Child.Result result, Counted counted) {
    /** Runs it to its end, which must be clean and silent. */
    static Audit of(Path folder, List<String> command) throws IOException {
        Audit audit = of(folder, Map.of(), command);
        assertThat(audit.result.err()).isEmpty();
        return audit;
    }

    static Audit of(Path folder, Map<String, String> environment, List<String> command) throws IOException {
        try (Child app = Child.start(folder, environment, command)) {
            app.awaitLine("books closed");
            try (Counted counted = new Counted(app.pid())) {
                Child.Result result = app.finish().succeeded();
                Needs.optional(!result.out().startsWith("unavailable"), result.out());
                return new Audit(result, counted.poll());
            }
        }
    }

    /** Datagrams, bytes and full reads agree for each thread and port, and so do thread ids and names. */
    Audit readsAgree() {
        assertThat(own("read ")).isNotEmpty();
        assertThat(agents("read ")).isEqualTo(own("read "));
        assertThat(agents("named ")).containsAll(own("named "));
        assertThat(counted.lost).isZero();
        return this;
    }

    Audit readsAndSendsAgree() {
        assertThat(agents("sent ")).isNotEmpty().isEqualTo(own("sent "));
        return readsAgree();
    }

    List<String> own(String kind) {
        return result.out().lines().filter(line -> line.startsWith(kind)).toList();
    }

    private List<String> agents(String kind) {
        return counted.lines().stream().filter(line -> line.startsWith(kind)).toList();
    }
}

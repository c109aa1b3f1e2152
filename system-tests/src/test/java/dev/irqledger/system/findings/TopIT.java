package dev.irqledger.system.findings;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.lab.DemoApp;
import dev.irqledger.lab.Rig;
import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import dev.irqledger.system.harness.Needs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One server, which its own recorder is watching too. Its second reader's name is a formula that would retitle a terminal. */
class TopIT {
    private static Rig rig;
    private static RecordedServer server;

    @TempDir
    static Path folder;

    private String tmuxSocket;

    @BeforeAll
    static void startTraffic() throws IOException {
        rig = Rig.onLoopback();
        String hostile = "=\033]2;evil\007";
        server = RecordedServer.start(
                rig, folder.resolve("run.jsonl"), "source=proc", "--read-size 100 --names reader-1," + hostile);
        DemoApp sender = rig.sender();
        sender.tell(
                "send --ports %d,%d --rate 400 --seconds 300",
                server.port(), server.app().port(hostile));
    }

    @AfterAll
    static void endApps() throws IOException {
        rig.close();
    }

    private static String top() {
        return Jars.command("top", server.app().pid(), "--interval", "200ms").stream()
                .map(word -> "'" + word + "'")
                .collect(joining(" "));
    }

    @Test
    void pipedItPrintsPlainFramesAndEndsWithTheFindings() throws IOException {
        String out = Jars.irqledger(folder, "top", server.app().pid(), "--interval", "200ms", "--duration", "1s")
                .succeeded()
                .out();

        assertThat(out)
                .doesNotContain("\033", "\007")
                .containsPattern("\nreader-1 +" + server.app().tid("reader-1") + " +[1-9]")
                .containsPattern("\n127.0.0.1:" + server.port() + " +[1-9].* reader-1\n")
                .contains("?]2;evil?", "possible-truncation (note)", "Verdict: ");
    }

    @Test
    void theNameStaysTextInAReportToo() throws IOException {
        server.awaitSocket("reads", socket -> socket.localPort() != server.port() && socket.bytes() > 0);

        assertThat(Jars.irqledger(folder, "report", "run.jsonl").succeeded().out())
                .contains("=?]2;evil?")
                .doesNotContain("\033", "\007");
        assertThat(Jars.irqledger(folder, "report", "run.jsonl", "--format", "csv")
                        .succeeded()
                        .out())
                .contains(",'=?]2;evil?,")
                .doesNotContain("\033", "\007");
    }

    @Test
    void itEndsQuietlyWhenItsReaderDoes() throws IOException {
        Child.Result result =
                Child.run(folder, List.of("sh", "-c", top() + " | head -1")).succeeded();

        assertThat(result.out()).contains("(pid " + server.app().pid() + ")").hasLineCount(1);
        assertThat(result.err()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"q", "C-c"})
    void inATerminalItRedrawsFollowsAResizeAndRestoresTheTerminal(String quitKey) throws IOException {
        Needs.program("tmux");
        tmuxSocket = "tmux-" + quitKey;
        Files.writeString(
                folder.resolve("session.sh"),
                "trap : INT; stty -g > before; " + top() + "; echo exit $?; stty -g > after; echo over; read end");
        tmux("new-session", "-d", "-x", "100", "-y", "24", "sh session.sh");
        try {
            String first = awaitScreen("(?s)\\Ajava \\(pid.*\nreader-1 .*possible-truncation");
            assertThat(first).containsOnlyOnce("q quits").contains("?]2;evil?", "127.0.0.1:" + server.port());
            assertThat(tmux("display", "-p", "#{alternate_on} #{pane_title}"))
                    .startsWith("1 ")
                    .doesNotContain("evil");
            Child.waitUntil(
                    "a later frame",
                    () -> !screen().startsWith(first.lines().findFirst().orElseThrow()));

            tmux("resize-window", "-x", "80", "-y", "10");
            assertThat(awaitScreen("(?s)\\Ajava \\(pid.*\nthread \\(\\d/\\d+\\).*possible-truncation"))
                    .hasLineCount(10);

            tmux("send-keys", "C-z", quitKey);
            assertThat(awaitScreen("over")).contains("Verdict: ", "exit 0");
            assertThat(tmux("display", "-p", "#{alternate_on} #{cursor_flag} #{wrap_flag}"))
                    .startsWith("0 1 1");
            assertThat(folder.resolve("after")).hasSameTextualContentAs(folder.resolve("before"));
        } finally {
            tmux("kill-server");
        }
    }

    private String awaitScreen(String pattern) {
        List<String> seen = new ArrayList<>(List.of(""));
        try {
            Child.waitUntil("a screen", () -> {
                seen.set(0, screen());
                return Pattern.compile(pattern).matcher(seen.get(0)).find();
            });
        } catch (RuntimeException timeout) {
            throw new AssertionError("no " + pattern + " on:\n" + seen.get(0), timeout);
        }
        return seen.get(0);
    }

    private String screen() {
        return tmux("capture-pane", "-p");
    }

    /** A tmux server of this test's own, with no user's settings. */
    private String tmux(String... arguments) {
        List<String> command = new ArrayList<>(List.of("tmux", "-S", tmuxSocket, "-f", "/dev/null"));
        command.addAll(List.of(arguments));
        try {
            return Child.run(folder, command).succeeded().out();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

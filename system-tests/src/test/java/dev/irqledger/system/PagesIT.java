package dev.irqledger.system;

import static dev.irqledger.system.harness.Jars.irqledger;
import static org.assertj.core.api.Assertions.assertThat;

import dev.irqledger.system.harness.Child;
import dev.irqledger.system.harness.Jars;
import dev.irqledger.system.harness.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The pages of report, replay and simulate, written by the packaged jar and opened in Chromium. */
class PagesIT {
    private static final String HOSTILE = "</script>\"'><img id=injected src=x onerror=alert(1)>&amp;";
    private static final String ZOOM = ".zoom output";
    private static final String FIRST_LANE = "[data-timeline] .u-over";

    @TempDir
    static Path folder;

    private static Browser browser;

    @BeforeAll
    static void recordAServerWithAHostileThreadName() throws IOException {
        browser = new Browser(folder.resolve("profile"));
        List<String> command = Jdk.current()
                .java("-javaagent:" + Jars.AGENT + "=file=run.jsonl,source=proc,interval=20ms", "-cp", Jars.CLI);
        command.addAll(List.of("dev.irqledger.demo.UdpServer", "--names", HOSTILE, "--sender", "true"));
        try (Child server = Child.start(folder, command)) {
            String port = server.awaitLine("reader ").replaceFirst(".* port=(\\d+).*", "$1");
            Child.waitUntil("the first sample", () -> recorded("\"sample\""));
            server.send("send --ports " + port + " --rate 2000 --count 1000");
            server.awaitLine("sent ");
            server.send("stop");
            server.finish().succeeded();
        }
        irqledger(folder, "report", "run.jsonl", "-o", "report.html").succeeded();
    }

    private static boolean recorded(String text) {
        try {
            return Files.readString(folder.resolve("run.jsonl")).contains(text);
        } catch (IOException notYet) {
            return false;
        }
    }

    @AfterAll
    static void closeBrowser() {
        if (browser != null) {
            browser.close();
        }
    }

    @Test
    void aReportOpensWithItsVerdictAndShowsAHostileNameAsText() throws IOException {
        String verdict = irqledger(folder, "report", "run.jsonl", "--format", "json")
                .json()
                .get("verdict")
                .asText();

        browser.assertSound(folder.resolve("report.html"), 5);
        assertThat(browser.find("h1").getText()).isEqualTo(verdict);
        assertThat(browser.find(".key-figures").getText()).contains("1,000");
        assertThat(browser.find("#sockets").getText()).contains(HOSTILE);
        assertThat(browser.find("#threads").getText()).contains(HOSTILE, "estimated");
    }

    @Test
    void draggingOneLaneZoomsAllAndADoubleClickShowsAllAgain() throws IOException {
        browser.open(folder.resolve("report.html"));
        List<String> whole = browser.pictures();
        double[] all = shown();

        browser.mouseOn(FIRST_LANE)
                .clickAndHold()
                .moveByOffset(100, 0)
                .moveByOffset(150, 0)
                .release()
                .perform();

        double plotWidth = browser.find(FIRST_LANE).getSize().getWidth();
        double seconds = all[1] - all[0];
        assertThat(shown()[0]).isBetween(all[0] + 0.47 * seconds - 0.01, all[0] + 0.53 * seconds + 0.01);
        assertThat(shown()[1] - shown()[0]).isBetween(seconds * 220 / plotWidth - 0.01, seconds / 2);
        assertThat(browser.pictures()).doesNotContainAnyElementsOf(whole);
        assertThat(browser.find(".readout").getText()).contains("arrived", "packets/s", "UTC");

        browser.mouseOn(FIRST_LANE).doubleClick().perform();

        assertThat(shown()).isEqualTo(all);
        assertThat(browser.pictures()).isEqualTo(whole);
        assertThat(browser.console()).isEmpty();
    }

    @Test
    void theButtonsZoomAndPanWithinTheRecording() throws IOException {
        browser.open(folder.resolve("report.html"));
        double[] all = shown();

        browser.press("Zoom in");
        assertThat(shown()[0]).isGreaterThan(all[0]);
        assertThat(shown()[1]).isLessThan(all[1]);
        browser.press("Later");
        browser.press("Later");
        assertThat(shown()[1]).isEqualTo(all[1]);
        browser.press("Show all");
        assertThat(shown()).isEqualTo(all);
    }

    @Test
    void theChartsFollowTheTheme() throws IOException {
        browser.open(folder.resolve("report.html"));
        String background = browser.find("body").getCssValue("background-color");
        List<String> pictures = browser.pictures();

        browser.press(browser.find("#theme").getText());

        assertThat(browser.find("body").getCssValue("background-color")).isNotEqualTo(background);
        assertThat(browser.pictures()).doesNotContainAnyElementsOf(pictures);
    }

    @Test
    void aReplayShowsEachPolicyBesideTheRecording() throws IOException {
        irqledger(folder, "replay", "run.jsonl", "--policy", "linux,isa", "-o", "replay.html")
                .succeeded();

        browser.assertSound(folder.resolve("replay.html"), 0);
        assertThat(browser.find("#policies").getText())
                .contains(HOSTILE)
                .containsSubsequence("recorded", "linux", "isa");
    }

    @Test
    void aSimulationShowsMissedDeadlines() throws IOException {
        String scenario = Files.readString(Jars.ROOT.resolve("scenarios/paper-bursty.yaml"));
        Files.writeString(folder.resolve("short.yaml"), scenario.replace("duration: 100s", "duration: 10s"));
        irqledger(folder, "simulate", "short.yaml", "-o", "simulate.html").succeeded();

        browser.assertSound(folder.resolve("simulate.html"), 0);
        assertThat(browser.find("h1").getText()).startsWith("Task cpu-bound misses");
        assertThat(browser.find("#policies .track i").getSize().getWidth()).isPositive();
    }

    @Test
    void thePolicyBlocksWhatAFlawInEscapingWouldLetIn() throws IOException {
        String page = Files.readString(folder.resolve("report.html"));
        String flaw = "<img src=x.png onerror='window.ran = true'><script>window.ran = true</script>";
        browser.open(Files.writeString(folder.resolve("flawed.html"), page.replace("<h1>", flaw + "<h1>")));

        assertThat(browser.evaluate("window.ran")).isNull();
        assertThat(browser.console()).anyMatch(message -> message.contains("Content Security Policy"));
    }

    /** The ends of the time axis, in seconds. */
    private static double[] shown() {
        return Pattern.compile("[\\d.]+")
                .matcher(browser.find(ZOOM).getText())
                .results()
                .mapToDouble(number -> Double.parseDouble(number.group()))
                .toArray();
    }
}

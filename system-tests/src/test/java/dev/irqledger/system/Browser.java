package dev.irqledger.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.irqledger.system.harness.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** The machine's own headless Chromium. With both programs named, Selenium downloads nothing. */
final class Browser implements AutoCloseable {
    /** An empty chart has no coloured pixel, and a chart of one rate may have all its markers in one place. */
    private static final int ONE_MARKER_PIXELS = 40;

    private final ChromeDriver driver;

    Browser(Path profile) {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Needs.program("chromium").toFile())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--disable-dev-shm-usage",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--host-resolver-rules=MAP * ~NOTFOUND",
                        "--user-data-dir=" + profile);
        if (Needs.isRoot()) {
            options.addArguments("--no-sandbox"); // Chromium refuses to start as root otherwise
        }
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL", LogType.PERFORMANCE, "ALL"));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(Needs.program("chromedriver").toFile())
                        .build(),
                options);
    }

    /** Opens a file in a desktop's window, with both logs empty. */
    void open(Path page) throws IOException {
        driver.get("about:blank");
        console();
        requests();
        driver.get(page.toUri().toString());
        resize(1200);
    }

    /** Checks what holds for every page, and leaves it open. */
    void assertSound(Path page, int charts) throws IOException {
        open(page);
        assertThat(colouredPixels()).hasSize(charts).allMatch(pixels -> pixels > ONE_MARKER_PIXELS);
        assertThat(count("#injected, img")).isZero();
        assertThat(find("main").getText()).doesNotContain("NaN", "undefined", "null");
        resize(360);
        assertThat(evaluate("document.documentElement.scrollWidth <= innerWidth"))
                .as("fits a phone")
                .isEqualTo(true);
        resize(1200);
        assertThat(console()).isEmpty();
        assertThat(requests()).containsExactly(page.toUri().toString());
    }

    private void resize(int width) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
        settle();
    }

    /** Waits for two frames: one for layout, and one for the charts that follow it. */
    private void settle() {
        driver.executeAsyncScript("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))");
    }

    WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    private int count(String selector) {
        return driver.findElements(By.cssSelector(selector)).size();
    }

    void press(String button) {
        driver.findElement(By.xpath("//button[.='" + button + "']")).click();
        settle();
    }

    /** Scrolls an element to the middle of the window, and puts the mouse on its middle. */
    Actions mouseOn(String selector) {
        driver.executeScript("arguments[0].scrollIntoView({block: 'center'})", find(selector));
        settle();
        return new Actions(driver).moveToElement(find(selector));
    }

    Object evaluate(String expression) {
        settle();
        return driver.executeScript("return " + expression);
    }

    /** For each chart, how many pixels have a colour. Axes and grids are grey, so these are its data. */
    private List<Long> colouredPixels() {
        List<?> counts = (List<?>) evaluate("""
                [...document.querySelectorAll('.uplot .u-wrap > canvas')].map((canvas) => {
                  const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
                  let coloured = 0;
                  for (let i = 0; i < data.length; i += 4) {
                    const rgb = [data[i], data[i + 1], data[i + 2]];
                    coloured += data[i + 3] > 20 && Math.max(...rgb) - Math.min(...rgb) > 60;
                  }
                  return coloured;
                })""");
        return counts.stream().map(Long.class::cast).toList();
    }

    /** Each chart as an image. */
    List<String> pictures() {
        List<?> pictures = (List<?>)
                evaluate("[...document.querySelectorAll('.uplot .u-wrap > canvas')].map((c) => c.toDataURL())");
        return pictures.stream().map(String::valueOf).toList();
    }

    /** Errors and warnings since the last call. A request that the page's policy blocked is one too. */
    List<String> console() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .filter(message -> !message.contains("willReadFrequently")) // about this class's reading of pixels
                .toList();
    }

    /** What was asked for since the last call, whether or not it came. */
    private List<String> requests() throws IOException {
        List<String> addresses = new ArrayList<>();
        ObjectMapper json = new ObjectMapper();
        for (LogEntry entry : driver.manage().logs().get(LogType.PERFORMANCE)) {
            JsonNode event = json.readTree(entry.getMessage()).path("message");
            if (event.path("method").asText().equals("Network.requestWillBeSent")) {
                addresses.add(event.at("/params/request/url").asText());
            }
        }
        return addresses;
    }

    @Override
    public void close() {
        driver.quit();
    }
}

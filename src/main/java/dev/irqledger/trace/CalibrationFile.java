package dev.irqledger.trace;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.irqledger.input.BadInputException;
import dev.irqledger.input.Input;
import java.io.IOException;
import java.nio.file.Path;

/**
 * A calibration with where and how it was measured: what {@code calibrate} writes.
 *
 * @param measuredAt ISO 8601
 * @param method a sentence for the reader
 */
public record CalibrationFile(
        String measuredAt, String host, String kernel, String cpuModel, String method, Calibration costs) {

    public static final String FORMAT = "irqledger-calibration";

    /** The format version written, and the newest read. */
    public static final int VERSION = 1;

    private static final int MAX_CHARS = 1 << 20;
    private static final String REMEDY = "; 'irqledger calibrate -o FILE' writes one";
    private static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(TraceLimits.NESTING)
                    .maxDocumentLength(MAX_CHARS)
                    .build())
            .build());

    /** Reads a file, or standard input for {@code -}. Fields that this version does not know are skipped. */
    public static CalibrationFile read(Path file) {
        try (Input input = Input.open(file)) {
            JsonNode json = parse(input);
            try {
                return of(json);
            } catch (IllegalArgumentException e) {
                throw new BadInputException(input.name() + ": " + e.getMessage(), e);
            }
        }
    }

    private static JsonNode parse(Input input) {
        try (MappingIterator<JsonNode> values =
                JSON.readerFor(JsonNode.class).readValues(JSON.createParser(input.text()))) {
            JsonNode first = values.hasNextValue() ? values.nextValue() : MissingNode.getInstance();
            if (!first.path("format").asText().equals(FORMAT)) {
                String what = first.path("format").asText().equals(Header.FORMAT) ? "a trace, not" : "not";
                throw new BadInputException(input.name() + ": this is " + what + " a calibration" + REMEDY);
            } else if (values.hasNextValue()) {
                throw new BadInputException(input.name() + ": more follows the calibration; keep one in a file");
            }
            return first;
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            String cause = e.getOriginalMessage().split(":|\\s\\(", 2)[0];
            throw new BadInputException(
                    input.name() + (at == null ? "" : ", line " + at.getLineNr()) + ": this is not a calibration ("
                            + cause + ")" + REMEDY,
                    e);
        } catch (IOException e) {
            throw input.unreadable(e);
        }
    }

    private static CalibrationFile of(JsonNode json) {
        long version = number(json, "version");
        if (version > VERSION) {
            throw new IllegalArgumentException("this calibration has format version " + version
                    + ", and this irqledger reads up to " + VERSION + "; use a newer irqledger");
        }
        return new CalibrationFile(
                json.path("measuredAt").asText(""),
                json.path("host").asText(""),
                json.path("kernel").asText(""),
                json.path("cpuModel").asText(""),
                json.path("method").asText(""),
                new Calibration(
                        number(json, "entryNs"),
                        number(json, "entryErrorNs"),
                        number(json, "runNs"),
                        number(json, "packetNs"),
                        number(json, "wakeNs"),
                        number(json, "idleWakeNs"),
                        number(json, "loopbackNs"),
                        number(json, "bottomHalfErrorPercent")));
    }

    /** Every figure is required, so that a mistyped name is never read as zero. */
    private static long number(JsonNode json, String name) {
        JsonNode value = json.path(name);
        if (value.isMissingNode()) {
            throw new IllegalArgumentException("\"" + name + "\" is missing");
        } else if (!value.canConvertToExactIntegral() || !value.canConvertToLong() || value.asLong() < 0) {
            throw new IllegalArgumentException("\"" + name + "\" must be a whole number from 0 up, without quotes");
        }
        return value.asLong();
    }

    public String toJson() {
        ObjectNode json = JSON.createObjectNode()
                .put("format", FORMAT)
                .put("version", VERSION)
                .put("measuredAt", measuredAt)
                .put("host", host)
                .put("kernel", kernel)
                .put("cpuModel", cpuModel)
                .put("method", method);
        return json.setAll(JSON.<ObjectNode>valueToTree(costs)).toPrettyString() + "\n";
    }
}

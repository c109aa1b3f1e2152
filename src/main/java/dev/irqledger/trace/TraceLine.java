package dev.irqledger.trace;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.irqledger.input.Lines;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns each kind of record into its line of JSON, and back. Samples are left to {@link SampleJson}. */
final class TraceLine {
    private static final ObjectMapper JSON = mapper();

    private TraceLine() {}

    /** The last line of a file that was closed in good order. */
    record End(boolean continued) {}

    record Warning(String message) {}

    /** The fields that every version of the header keeps, so that a newer format can be refused by name. */
    record Stamp(
            @Nullable String format, int version, @Nullable String tool) {}

    private static ObjectMapper mapper() {
        StreamReadConstraints limits = StreamReadConstraints.builder()
                .maxNestingDepth(TraceLimits.NESTING)
                .maxStringLength(TraceLimits.TEXT_CHARS)
                .build();
        ObjectMapper mapper = JsonMapper.builder(
                        JsonFactory.builder().streamReadConstraints(limits).build())
                .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                .enable(DeserializationFeature.READ_UNKNOWN_ENUM_VALUES_USING_DEFAULT_VALUE)
                .defaultPropertyInclusion(
                        JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.NON_NULL))
                .build();
        // A missing text or list reads as empty, so that only fields marked nullable can be null.
        mapper.configOverride(String.class).setSetterInfo(JsonSetter.Value.forValueNulls(Nulls.AS_EMPTY));
        mapper.configOverride(List.class).setSetterInfo(JsonSetter.Value.construct(Nulls.AS_EMPTY, Nulls.SKIP));
        for (Class<?> required : List.of(Host.class, Host.Accounting.class, Source.class)) {
            mapper.configOverride(required).setSetterInfo(JsonSetter.Value.forValueNulls(Nulls.FAIL));
        }
        return mapper;
    }

    static byte[] of(Header header) throws IOException {
        return line(typed("header").put("format", Header.FORMAT).put("version", Header.VERSION), header);
    }

    static byte[] of(ThreadInfo thread) throws IOException {
        return line(typed("thread"), thread);
    }

    static byte[] of(SocketInfo socket) throws IOException {
        return line(typed("socket"), socket);
    }

    static byte[] of(Warning warning) throws IOException {
        return line(typed("warning"), warning);
    }

    static byte[] of(End end) throws IOException {
        return line(typed("end"), end);
    }

    private static ObjectNode typed(String type) {
        return JSON.createObjectNode().put("type", type);
    }

    private static byte[] line(ObjectNode start, Record fields) throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        line.write(JSON.writeValueAsBytes(start.setAll(JSON.<ObjectNode>valueToTree(fields))));
        line.write('\n');
        return line.toByteArray();
    }

    /** The record on the current line, or null for a type that this version does not know. */
    static @Nullable Record parse(Lines line) throws IOException {
        Sample ordinary = SampleJson.scan(new Scan(line.buffer(), line.offset(), line.length()));
        if (ordinary != null) {
            return ordinary;
        }
        return switch (typeOf(line)) {
            case "sample" -> sample(line);
            case "thread" -> bind(line, ThreadInfo.class);
            case "socket" -> bind(line, SocketInfo.class);
            case "header" -> bind(line, Header.class);
            case "warning" -> bind(line, Warning.class);
            case "end" -> bind(line, End.class);
            default -> {
                bind(line, End.class); // only to see that the line is whole
                yield null;
            }
        };
    }

    static <T extends Record> T bind(Lines line, Class<T> type) throws IOException {
        try (JsonParser json = enter(line)) {
            return whole(json, JSON.readValue(json, type));
        }
    }

    private static Sample sample(Lines line) throws IOException {
        try (JsonParser json = enter(line)) {
            return whole(json, SampleJson.readFields(json));
        }
    }

    /** The type is written first, but a tool that sorts keys moves it. */
    private static String typeOf(Lines line) throws IOException {
        try (JsonParser json = enter(line)) {
            for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
                if (json.nextToken() == JsonToken.VALUE_STRING && name.equals("type")) {
                    return json.getText();
                }
                json.skipChildren();
            }
            throw new JsonParseException(json, "the record has no \"type\"");
        }
    }

    private static JsonParser enter(Lines line) throws IOException {
        JsonParser json = JSON.createParser(line.buffer(), line.offset(), line.length());
        if (json.nextToken() != JsonToken.START_OBJECT) {
            throw new JsonParseException(json, "expected a JSON object");
        }
        return json;
    }

    private static <T> T whole(JsonParser json, T value) throws IOException {
        if (json.nextToken() != null) {
            throw new JsonParseException(json, "expected one record a line");
        }
        return value;
    }
}

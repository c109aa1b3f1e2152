package dev.irqledger.trace;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * The JSON form of a record made of whole numbers. Samples are nearly all of a trace, so they bypass data binding,
 * which reads them several times slower. A counter that is zero is left out.
 */
final class Row<T> {
    private final List<Field<T>> fields;
    private final String[] names;
    private final byte[][] labels;
    private final Function<long[], T> create;

    /** {@code create} is given the values in the order of {@code fields}. */
    Row(List<Field<T>> fields, Function<long[], T> create) {
        this.fields = fields;
        this.names = fields.stream().map(Field::name).toArray(String[]::new);
        this.labels = Stream.of(names).map(name -> ascii('"' + name + "\":")).toArray(byte[][]::new);
        this.create = create;
    }

    record Field<T>(String name, ToLongFunction<T> value, boolean key, long min, long max) {}

    /** A field that says what the row is about, and is always written. */
    static <T> Field<T> key(String name, ToLongFunction<T> value, long min, long max) {
        return new Field<>(name, value, true, min, max);
    }

    static <T> Field<T> count(String name, ToLongFunction<T> value) {
        return new Field<>(name, value, false, 0, TraceLimits.COUNT);
    }

    /** The row must have a key, or a counter that is not zero. */
    void write(Print line, T row) {
        char before = '{';
        for (int i = 0; i < labels.length; i++) {
            Field<T> field = fields.get(i);
            long value = field.value.applyAsLong(row);
            if (value != 0 || field.key) {
                line.put(before).put(labels[i]).number(value);
                before = ',';
            }
        }
        line.put('}');
    }

    /** Writes {@code opening} and the rest of an array, unless it is empty. */
    void writeAll(Print line, byte[] opening, List<T> rows) {
        if (!rows.isEmpty()) {
            line.put(opening);
            for (int i = 0; i < rows.size(); i++) {
                write(line, rows.get(i));
                line.put(i + 1 < rows.size() ? ',' : ']');
            }
        }
    }

    static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }

    /** Takes an object as {@link #write} leaves it. The result is worthless unless the whole line matches. */
    T scan(Scan line) {
        long[] values = new long[labels.length];
        line.expect('{');
        for (int i = 0; i < labels.length; i++) {
            if (line.take(labels[i])) {
                Field<T> field = fields.get(i);
                values[i] = line.number(field.min, field.max);
                if (line.take('}')) {
                    return create.apply(values);
                }
                line.expect(',');
            }
        }
        line.giveUp();
        return create.apply(values);
    }

    /** Takes an array as {@link #writeAll} leaves it, if {@code opening} comes next. */
    List<T> scanAll(Scan line, byte[] opening) {
        if (!line.take(opening)) {
            return List.of();
        }
        List<T> rows = new ArrayList<>();
        do {
            rows.add(scan(line));
        } while (rows.size() < TraceLimits.ROWS && line.take(','));
        line.expect(']');
        return rows;
    }

    /** Reads the object that the parser stands at. */
    T read(JsonParser json) throws IOException {
        if (!json.isExpectedStartObjectToken()) {
            throw new JsonParseException(json, "expected an object");
        }
        long[] values = new long[names.length];
        int next = 0;
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            json.nextToken();
            int index = indexOf(name, next);
            if (index < 0) {
                json.skipChildren();
            } else {
                Field<T> field = fields.get(index);
                values[index] = number(json, field.min, field.max);
                next = index + 1;
            }
        }
        return create.apply(values);
    }

    /** Fields mostly come in the order written, so the search starts after the last one found. */
    private int indexOf(String name, int from) {
        for (int i = from; i < from + names.length; i++) {
            int index = i < names.length ? i : i - names.length;
            if (names[index].equals(name)) {
                return index;
            }
        }
        return -1;
    }

    /** Reads the array that the parser stands at. */
    List<T> readAll(JsonParser json) throws IOException {
        if (!json.isExpectedStartArrayToken()) {
            throw new JsonParseException(json, "\"" + json.currentName() + "\" must be an array");
        }
        List<T> rows = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
            if (rows.size() == TraceLimits.ROWS) {
                throw new JsonParseException(json, "a list is over the limit of " + TraceLimits.ROWS + " entries");
            }
            rows.add(read(json));
        }
        return rows;
    }

    static long number(JsonParser json, long min, long max) throws IOException {
        if (json.hasToken(JsonToken.VALUE_NUMBER_INT)) {
            long value = json.getLongValue();
            if (value >= min && value <= max) {
                return value;
            }
        }
        throw new JsonParseException(
                json, "\"" + json.currentName() + "\" must be a whole number from " + min + " to " + max);
    }
}

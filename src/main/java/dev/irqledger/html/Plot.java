package dev.irqledger.html;

import static j2html.TagCreator.div;
import static j2html.TagCreator.noscript;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.ObjectMapper;
import j2html.tags.DomContent;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** What the page's script needs to draw line charts; plot.js reads these records. */
final class Plot {
    private static final ObjectMapper JSON = new ObjectMapper();

    private Plot() {}

    enum Style {
        LINE,
        DASHED,
        AREA,
        /** A pale area behind the others. */
        ENVELOPE,
        /** Hollow markers, not joined. */
        POINTS;

        @JsonValue
        String json() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * One line.
     *
     * @param pen from 0 to 5; picks a colour and, so that colour is never needed, a marker
     * @param values one for each place on the x axis; null for a gap
     */
    record Series(String label, int pen, Style style, List<@Nullable Number> values) {
        /** NaN is a gap. */
        Series(String label, int pen, Style style, DoubleStream values) {
            this(label, pen, style, values.mapToObj(Series::brief).toList());
        }

        /** Digits that no chart shows would be most of a long recording's page. */
        private static @Nullable Number brief(double value) {
            if (!Double.isFinite(value)) {
                return null;
            }
            double rounded = Math.rint(value * 1000) / 1000;
            if (Math.abs(value) >= 1000 || rounded == Math.rint(rounded)) {
                return Math.round(value);
            }
            return rounded;
        }
    }

    /** Series that share a y axis, which is labelled with {@code unit} and reaches {@code reach} at least. */
    record Panel(String title, String unit, double reach, List<Series> series) {}

    /** The place where the script draws a chart of a kind that it knows. */
    static DomContent element(String kind, Record data) {
        return div(noscript("This chart needs JavaScript."))
                .withData(kind, JSON.valueToTree(data).toString());
    }
}

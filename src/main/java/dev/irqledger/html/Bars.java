package dev.irqledger.html;

import static j2html.TagCreator.div;
import static j2html.TagCreator.each;
import static j2html.TagCreator.i;
import static j2html.TagCreator.li;
import static j2html.TagCreator.span;
import static j2html.TagCreator.strong;
import static j2html.TagCreator.ul;

import dev.irqledger.units.Figures;
import j2html.tags.DomContent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Stacked horizontal bars on one axis. They are plain elements, so they need no script. */
final class Bars {
    private static final int MOST_STEPS = 5;

    private final String axis;
    private final List<DoubleFunction<DomContent>> rows = new ArrayList<>();
    private final Map<String, Fill> legend = new LinkedHashMap<>();
    private double longest;

    /** Each has a pattern or a lightness of its own as well as a colour. */
    enum Fill {
        GREY,
        SOLID,
        HATCHED,
        DOTTED,
        HOLLOW;

        String className() {
            return "fill-" + name().toLowerCase(Locale.ROOT);
        }
    }

    /** A stretch of a bar. One with no name stays out of the legend. */
    record Part(Fill fill, String name, double value) {}

    /** Takes the axis's label, with its unit. */
    Bars(String axis) {
        this.axis = axis;
    }

    /** Makes the axis reach at least this far. */
    Bars reaching(double value) {
        longest = Math.max(longest, value);
        return this;
    }

    /** Starts a group of bars. */
    void heading(String name, String detail, String remark) {
        rows.add(end -> div(
                        strong(name),
                        span(detail).withClass("detail"),
                        span(remark).withClass("remark"))
                .withClass("heading"));
    }

    void bar(String label, String value, Part... parts) {
        List<Part> shown = Stream.of(parts).filter(part -> part.value() > 0).toList();
        shown.stream()
                .filter(part -> !part.name().isEmpty())
                .forEach(part -> legend.putIfAbsent(part.name(), part.fill()));
        reaching(shown.stream().mapToDouble(Part::value).sum());
        rows.add(end -> each(
                span(label).withClass("label"),
                span(each(shown, part -> stretch(part, end))).withClass("track"),
                span(value).withClass("value")));
    }

    private DomContent stretch(Part part, double end) {
        return i().withClass(part.fill().className())
                .withStyle("width:" + share(part.value(), end))
                .withCondTitle(!part.name().isEmpty(), part.name() + ": " + Figures.decimal(part.value(), 1));
    }

    DomContent render() {
        // Sums of shares can pass a round number by a rounding error.
        double reach = longest > 0 ? longest * (1 - 1e-9) : 1;
        double step = roundStep(reach / MOST_STEPS);
        int steps = (int) Math.ceil(reach / step);
        double end = steps * step;
        DomContent ticks = each(IntStream.rangeClosed(0, steps)
                .mapToObj(tick -> span(tickLabel(tick * step, step)).withStyle("left:" + share(tick, steps))));
        return each(
                ul(each(
                                legend.entrySet(),
                                key -> li(i().withClass(key.getValue().className()))
                                        .withText(key.getKey())))
                        .withClass("legend"),
                div(
                                each(rows, row -> row.apply(end)),
                                span(ticks).withClass("ticks"),
                                span(axis).withClass("axis"))
                        .withClass("bars")
                        .withStyle("--step:" + share(1, steps)));
    }

    private static double roundStep(double least) {
        double power = Math.pow(10, Math.floor(Math.log10(least)));
        return DoubleStream.of(1, 2, 2.5, 5)
                .map(factor -> factor * power)
                .filter(step -> step >= least)
                .findFirst()
                .orElse(10 * power);
    }

    private static String tickLabel(double value, double step) {
        if (step >= 10_000 && value > 0) {
            return step >= 1e6 ? tickLabel(value / 1e6, 1) + "M" : tickLabel(value / 1e3, 1) + "k";
        }
        return Figures.decimal(value, 6).replaceFirst("\\.?0+$", "");
    }

    private static String share(double part, double whole) {
        return Figures.decimal(100 * part / whole, 2) + "%";
    }
}

package dev.irqledger.html;

import static j2html.TagCreator.details;
import static j2html.TagCreator.div;
import static j2html.TagCreator.each;
import static j2html.TagCreator.figcaption;
import static j2html.TagCreator.h3;
import static j2html.TagCreator.li;
import static j2html.TagCreator.p;
import static j2html.TagCreator.summary;
import static j2html.TagCreator.tbody;
import static j2html.TagCreator.td;
import static j2html.TagCreator.th;
import static j2html.TagCreator.thead;
import static j2html.TagCreator.tr;
import static j2html.TagCreator.ul;

import dev.irqledger.report.Table;
import j2html.TagCreator;
import j2html.tags.DomContent;
import java.util.List;
import java.util.stream.IntStream;

/** The plain parts that sections are made of. */
final class Blocks {
    private Blocks() {}

    /** Says how to read what follows. */
    static DomContent guide(String text) {
        return p(text).withClass("guide");
    }

    static DomContent sentences(List<String> sentences) {
        return ul(each(sentences, sentence -> li(sentence))).withClass("sentences");
    }

    /** A chart under its title and a remark, which may be empty. */
    static DomContent figure(String title, String remark, DomContent... content) {
        return TagCreator.figure(figcaption(h3(title), p(remark))).with(content);
    }

    /** Figures in two columns where there is room. */
    static DomContent grid(List<DomContent> figures) {
        return div().with(figures).withClass("grid");
    }

    static DomContent folded(String label, DomContent content) {
        return details(summary(label), content);
    }

    /** A terminal's table. As there, a row with only its first cell is a heading, and leading spaces indent. */
    static DomContent table(Table table) {
        List<String> heads = table.heads();
        DomContent head = tr(each(IntStream.range(0, heads.size())
                .mapToObj(column -> th(heads.get(column)).withCondClass(table.isRightAligned(column), "number"))));
        DomContent rows = each(table.rows().stream()
                .filter(cells -> !cells.stream().allMatch(String::isEmpty))
                .map(cells -> row(table, cells)));
        return div(TagCreator.table(thead(head), tbody(rows)))
                .withClass("table")
                .withTabindex(0);
    }

    private static DomContent row(Table table, List<String> cells) {
        String label = Wording.clipped(cells.get(0));
        if (cells.stream().skip(1).allMatch(String::isEmpty)) {
            return tr(th(label).attr("colspan", cells.size())).withClass("heading");
        }
        return tr(
                th(label.strip()).attr("scope", "row").withCondClass(label.startsWith(" "), "indented"),
                each(IntStream.range(1, cells.size())
                        .mapToObj(column -> td(Wording.clipped(cells.get(column)))
                                .withCondClass(table.isRightAligned(column), "number"))));
    }
}

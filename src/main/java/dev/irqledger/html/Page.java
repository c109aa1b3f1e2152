package dev.irqledger.html;

import static j2html.TagCreator.a;
import static j2html.TagCreator.body;
import static j2html.TagCreator.button;
import static j2html.TagCreator.dd;
import static j2html.TagCreator.div;
import static j2html.TagCreator.dl;
import static j2html.TagCreator.dt;
import static j2html.TagCreator.each;
import static j2html.TagCreator.h1;
import static j2html.TagCreator.h2;
import static j2html.TagCreator.head;
import static j2html.TagCreator.header;
import static j2html.TagCreator.html;
import static j2html.TagCreator.link;
import static j2html.TagCreator.main;
import static j2html.TagCreator.meta;
import static j2html.TagCreator.nav;
import static j2html.TagCreator.p;
import static j2html.TagCreator.rawHtml;
import static j2html.TagCreator.script;
import static j2html.TagCreator.span;
import static j2html.TagCreator.strong;
import static j2html.TagCreator.style;
import static j2html.TagCreator.title;

import dev.irqledger.report.Terminal;
import j2html.Config;
import j2html.TagCreator;
import j2html.rendering.FlatHtml;
import j2html.tags.DomContent;
import j2html.utils.EscapeUtil;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The frame of every page: the verdict, a few key figures, then the sections. */
final class Page {
    /** All text and every attribute pass through this, so a name can neither be markup nor reverse its neighbours. */
    private static final Config INERT =
            Config.defaults().withTextEscaper(text -> EscapeUtil.escape(Terminal.inert(text)));

    private final String subject;
    private final String verdict;
    private final List<DomContent> opening = new ArrayList<>();
    private final List<DomContent> keyFigures = new ArrayList<>();
    private final List<DomContent> links = new ArrayList<>();
    private final List<DomContent> sections = new ArrayList<>();

    Page(String subject, String verdict) {
        this.subject = subject;
        this.verdict = verdict;
    }

    /** Adds a sentence under the verdict. */
    void lede(String sentence) {
        opening.add(p(sentence).withClass("lede"));
    }

    void warning(String message) {
        opening.add(p(strong("Warning: ")).withText(message).withClass("warning"));
    }

    void keyFigure(String name, String value, String note) {
        keyFigures.add(div(dt(name), dd(value).withClass("value"), dd(note)));
    }

    /**
     * Adds a section.
     *
     * @param link one word for the menu
     * @param basis how its figures were come by: measured, estimated or simulated; may be empty
     */
    void section(String link, String heading, String basis, DomContent... content) {
        String id = link.toLowerCase(Locale.ROOT);
        links.add(a(link).withHref("#" + id));
        sections.add(TagCreator.section(header(h2(heading), span(basis).withClass("basis")))
                .withId(id)
                .with(content));
    }

    String render() {
        Assets assets = Assets.load();
        DomContent page = html(
                        head(
                                meta().withCharset("utf-8"),
                                meta().attr("http-equiv", "Content-Security-Policy")
                                        .withContent(assets.contentSecurityPolicy()),
                                meta().withName("viewport").withContent("width=device-width, initial-scale=1"),
                                title(subject + " - irqledger"),
                                link().withRel("icon").withHref("data:,"),
                                style(rawHtml(assets.style()))),
                        body(menu(), main(verdictBlock(), each(sections.stream())), script(rawHtml(assets.script()))))
                .withLang("en");
        try {
            return "<!DOCTYPE html>\n" + page.render(FlatHtml.inMemory(INERT)) + "\n";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private DomContent menu() {
        return nav(div(
                a("irqledger").withHref("#").withClass("brand"),
                div().with(links).withClass("links"),
                button("Dark").withId("theme").withType("button").isHidden()));
    }

    private DomContent verdictBlock() {
        return header(p(subject).withClass("subject"), h1(verdict))
                .with(opening)
                .condWith(!keyFigures.isEmpty(), dl().with(keyFigures).withClass("key-figures"))
                .withId("verdict");
    }
}

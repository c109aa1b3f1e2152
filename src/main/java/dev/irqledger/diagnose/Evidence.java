package dev.irqledger.diagnose;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects a finding's sentences and figures. */
final class Evidence {
    private final Finding.Kind kind;
    private final String title;
    private final List<String> sentences = new ArrayList<>();
    private final List<String> advice = new ArrayList<>();
    private final Map<String, Long> figures = new LinkedHashMap<>();

    Evidence(Finding.Kind kind, String title) {
        this.kind = kind;
        this.title = title;
    }

    Evidence say(String sentence) {
        sentences.add(sentence);
        return this;
    }

    Evidence figure(String name, long value) {
        figures.put(name, value);
        return this;
    }

    Evidence advise(String sentence) {
        advice.add(sentence);
        return this;
    }

    Finding finding(Finding.Severity severity, Finding.Impact impact) {
        return new Finding(
                kind,
                severity,
                impact,
                title,
                String.join(" ", sentences),
                Collections.unmodifiableMap(figures),
                String.join(" ", advice),
                null);
    }
}

package dev.irqledger.scenario;

import dev.irqledger.units.Choices;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A scenario's devices, sockets or tasks, by name. */
final class Named<T> {
    private final String kind;
    private final Map<String, T> byName = new LinkedHashMap<>();

    Named(String kind) {
        this.kind = kind;
    }

    T add(Value name, Function<String, T> create) {
        if (byName.containsKey(name.text())) {
            throw name.error("there is already a " + kind + " named '" + name.text() + "'");
        }
        return byName.computeIfAbsent(name.text(), create);
    }

    T find(Value name) {
        T found = byName.get(name.text());
        if (found == null) {
            throw name.error(Choices.unknown(kind, name.text(), List.copyOf(byName.keySet())));
        }
        return found;
    }

    List<T> all() {
        return List.copyOf(byName.values());
    }
}

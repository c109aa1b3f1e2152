package dev.irqledger.scenario;

import dev.irqledger.units.Choices;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.NodeTuple;

/** A mapping of a scenario, whose keys have been checked. */
final class Section {
    private final Value whole;
    private final Map<String, Value> values = new HashMap<>();

    /** Refuses a key that is not listed, or is there twice. */
    Section(Value whole, String... keys) {
        this.whole = whole;
        if (!(whole.node() instanceof MappingNode mapping)) {
            throw whole.error(whole.key() + " takes lines of 'key: value', with keys from " + String.join(", ", keys));
        }
        for (NodeTuple entry : mapping.getValue()) {
            var key = new Value(whole.file(), "a key", entry.getKeyNode());
            String name = key.text();
            if (!List.of(keys).contains(name)) {
                throw key.error(Choices.unknown("key", name, List.of(keys)));
            }
            if (values.put(name, new Value(whole.file(), name, entry.getValueNode())) != null) {
                throw key.error(name + " is given twice; remove one");
            }
        }
    }

    Optional<Value> optional(String key) {
        return Optional.ofNullable(values.get(key));
    }

    Value required(String key) {
        return optional(key).orElseThrow(() -> whole.error(key + " is missing from " + whole.key()));
    }

    List<Value> list(String key, int most) {
        return optional(key).map(value -> value.items(most)).orElse(List.of());
    }

    /** Refuses keys that would be ignored unless a condition holds. */
    void onlyWith(boolean condition, String needed, String... keys) {
        for (String key : keys) {
            if (!condition && values.containsKey(key)) {
                throw required(key).error(key + " applies only with " + needed);
            }
        }
    }
}

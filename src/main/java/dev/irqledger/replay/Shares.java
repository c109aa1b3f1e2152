package dev.irqledger.replay;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How an amount was spread over places, such as a thread's time over CPUs. */
final class Shares<K> {
    private static final int MOST_KEYS = 128;

    /** The places that hold the rest are strays, such as the CPU that a thread began on before it pinned itself. */
    private static final double MAIN_PART = 0.95;

    private final Map<K, Double> amounts = new LinkedHashMap<>();

    void add(K key, double amount) {
        if (amount > 0 && (amounts.size() < MOST_KEYS || amounts.containsKey(key))) {
            amounts.merge(key, amount, Double::sum);
        }
    }

    /** Returns the fewest places that hold nearly all, largest first, with shares that add up to 1. */
    Map<K, Double> main(K otherwise) {
        List<Map.Entry<K, Double>> largestFirst = amounts.entrySet().stream()
                .sorted(Map.Entry.<K, Double>comparingByValue().reversed())
                .toList();
        double total = amounts.values().stream().mapToDouble(amount -> amount).sum();
        Map<K, Double> main = new LinkedHashMap<>();
        double covered = 0;
        for (int i = 0; i < largestFirst.size() && covered < MAIN_PART * total; i++) {
            main.put(largestFirst.get(i).getKey(), largestFirst.get(i).getValue());
            covered += largestFirst.get(i).getValue();
        }
        double whole = covered;
        main.replaceAll((key, amount) -> amount / whole);
        return main.isEmpty() ? Map.of(otherwise, 1.0) : main;
    }
}

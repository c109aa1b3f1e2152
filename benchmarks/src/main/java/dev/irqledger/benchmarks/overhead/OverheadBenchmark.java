package dev.irqledger.benchmarks.overhead;

import dev.irqledger.benchmarks.Bench;
import dev.irqledger.benchmarks.Scratch;
import java.util.List;

/** {@code benchmarks/run overhead [hook] [throughput] [startup]}; without a name, all three. */
public final class OverheadBenchmark {
    private static final List<String> PARTS = List.of("hook", "throughput", "startup");

    private OverheadBenchmark() {}

    public static void main(String[] args) throws Exception {
        if (!PARTS.containsAll(List.of(args))) {
            System.err.println("usage: benchmarks/run overhead [PART]..., where the parts are " + PARTS);
            System.exit(2);
        }
        System.out.println(Bench.machine() + "; means with 95% confidence intervals");
        try (Scratch scratch = new Scratch()) {
            for (String part : args.length == 0 ? PARTS : List.of(args)) {
                System.out.println();
                System.out.print(
                        switch (part) {
                            case "hook" -> HookCost.measure();
                            case "throughput" -> Throughput.measure(scratch.folder());
                            default -> StartUp.measure(scratch.folder());
                        });
            }
        }
    }
}

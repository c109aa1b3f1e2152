package dev.irqledger.paper;

import dev.irqledger.sim.Policy;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The paper's own points, read roughly off the charts in the authors' slides. Only the bursty figures have any. */
public final class Published {
    /** The paper's eight rates. */
    public static final List<Integer> RATES_PPS =
            List.of(4_200, 8_600, 16_600, 31_100, 54_100, 87_300, 124_900, 218_000);

    /** To be shown beside the simulated points; no simulation reads them. */
    public static final List<Point> POINTS = Stream.of(
                    series(Figure.DEADLINE_MISS, Policy.LINUX_2_6, 0, 0, 10, 50, 90, 100, 100, 100),
                    series(Figure.DEADLINE_MISS, Policy.ISA, 0, 0, 0, 0, 0, 0, 0, 0),
                    series(Figure.BURSTY_OVERHEAD, Policy.LINUX_2_6, 100, 400, 800, 1300, 1700, 1800, 2400, 2600),
                    series(Figure.BURSTY_OVERHEAD, Policy.ISA, 50, 100, 150, 200, 250, 300, 400, 500),
                    series(Figure.BURSTY_SERVER, Policy.LINUX_2_6, 8, 5, 3, 1, 0.5, 0, 0, 0),
                    series(Figure.BURSTY_SERVER, Policy.ISA, 9, 9, 8.5, 8, 7.5, 7.5, 7, 6))
            .flatMap(List::stream)
            .toList();

    private Published() {}

    private static List<Point> series(Figure figure, Policy policy, double... values) {
        return IntStream.range(0, values.length)
                .mapToObj(i -> new Point(figure, policy.toString(), RATES_PPS.get(i), values[i]))
                .toList();
    }
}

package dev.irqledger.replay;

import dev.irqledger.replay.Deliveries.Delivery;
import java.util.List;
import java.util.Map;

/** The packets that came for one socket: how many in each step, in how many clumps, by which routes, at what cost. */
final class Inflow {
    static final int PACKETS = 0;
    static final int CLUMPS = 1;

    /** A clump beyond NAPI's weight says that the CPU was saturated, which the simulation finds out for itself. */
    private static final double LARGEST_CLUMP = 64;

    final Series series = new Series(2);
    private final Shares<Route> routes = new Shares<>();
    private double bottomHalfNs;

    void add(int step, long packets, List<Delivery> deliveries) {
        double interrupted = 0;
        double interrupts = 0;
        for (Delivery delivery : deliveries) {
            routes.add(delivery.route(), delivery.packets());
            bottomHalfNs += delivery.bottomHalfNs();
            if (delivery.route().kind() == Route.Kind.INTERRUPT) {
                interrupted += delivery.packets();
                interrupts += delivery.interrupts();
            }
        }
        double clump = interrupted == 0 ? 1 : Math.max(1, Math.min(LARGEST_CLUMP, interrupted / interrupts));
        series.add(step, PACKETS, packets);
        series.add(step, CLUMPS, Math.round(packets / clump));
    }

    long packets() {
        return series.sum(PACKETS);
    }

    Map<Route, Double> routes() {
        return routes.main(Route.interrupt(0));
    }

    /** Returns the mean bottom half of a packet; 0 if none was seen. */
    long packetNs() {
        return Math.round(bottomHalfNs / (double) Math.max(1, packets()));
    }

    /** Returns how many interrupts the clumps raise if each is served before the next. */
    double interrupts() {
        return series.sum(CLUMPS)
                * routes().entrySet().stream()
                        .filter(route -> route.getKey().kind() == Route.Kind.INTERRUPT)
                        .mapToDouble(Map.Entry::getValue)
                        .sum();
    }
}

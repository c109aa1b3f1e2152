package dev.irqledger.ledger;

/** Hands a cost out by weight, so that nothing is lost to rounding once all the weight has been taken. */
final class Split {
    private final Cost whole;
    private final double totalWeight;
    private long taken;

    Split(Cost whole, long totalWeight) {
        this.whole = whole;
        this.totalWeight = (double) totalWeight;
    }

    Cost take(long weight) {
        double from = taken / totalWeight;
        taken += weight;
        return whole.slice(from, taken / totalWeight);
    }
}

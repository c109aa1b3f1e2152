package dev.irqledger.scheduling;

/** The owner predictors that ISA can use. */
public enum Predictor {
    /** The paper's: the highest priority among the device's waiters. */
    HIGHEST_WAITER("highest-waiter"),
    /** Learns from the owners of recent packets. */
    RECENT("recent"),
    /** Sees the owners of the pending packets. No kernel can; it bounds what a predictor could gain. */
    ORACLE("oracle");

    private final String label;

    Predictor(String label) {
        this.label = label;
    }

    /** Makes a predictor for one receive queue. */
    public OwnerPredictor create() {
        return switch (this) {
            case HIGHEST_WAITER -> (waiters, truth) -> waiters.highest();
            case RECENT -> new RecentOwners();
            case ORACLE -> (waiters, truth) -> truth;
        };
    }

    /** Returns the name that users read and write. */
    @Override
    public String toString() {
        return label;
    }
}

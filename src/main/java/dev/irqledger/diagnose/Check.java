package dev.irqledger.diagnose;

import dev.irqledger.ledger.Interval;
import dev.irqledger.ledger.Ledger;

/** Looks for one family of findings. */
interface Check {
    /** A check that needs only the ledger has nothing to do here. */
    default void observe(Interval interval) {}

    /** Adds what has been found so far, and changes nothing in the check. */
    void conclude(Ledger ledger, Shortlist found);
}

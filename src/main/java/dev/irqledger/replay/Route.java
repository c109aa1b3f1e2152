package dev.irqledger.replay;

/**
 * How packets reach a bottom half: by an interrupt on a CPU, or inside a sender's system call.
 *
 * @param number the CPU, or for {@code OWN_SENDER} the sending thread's id in the ledger
 */
record Route(Kind kind, int number) {
    static final Route FOREIGN_SENDER = new Route(Kind.FOREIGN_SENDER, 0);

    enum Kind {
        INTERRUPT,
        OWN_SENDER,
        FOREIGN_SENDER
    }

    static Route interrupt(int cpu) {
        return new Route(Kind.INTERRUPT, cpu);
    }
}

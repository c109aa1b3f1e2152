package dev.irqledger.sim;

/** The kernels that can be simulated. */
public enum Policy {
    LINUX_2_6("linux-2.6"),
    LINUX_4_9("linux-4.9"),
    LINUX("linux"),
    LINUX_IRQTIME("linux-irqtime"),
    THREADED("threaded"),
    IA("ia"),
    ISA("isa");

    private final String label;

    Policy(String label) {
        this.label = label;
    }

    KernelPolicy create() {
        return switch (this) {
            case LINUX_2_6 -> new Linux26Policy();
            case LINUX_4_9 -> new Linux49Policy();
            case LINUX -> new LinuxPolicy();
            case LINUX_IRQTIME -> new IrqTimePolicy();
            case THREADED -> new ThreadedPolicy();
            case IA -> new IaPolicy();
            case ISA -> new IsaPolicy();
        };
    }

    /** Returns the name that users read and write. */
    @Override
    public String toString() {
        return label;
    }
}

package dev.irqledger.sim;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The kernels that can be simulated. */
public enum Policy {
    LINUX_2_6("linux-2.6"),
    LINUX_4_9("linux-4.9"),
    LINUX("linux"),
    LINUX_IRQTIME("linux-irqtime"),
    THREADED("threaded"),
    IA("ia"),
    ISA("isa");

    private static final Pattern RELEASE = Pattern.compile("(\\d{1,3})\\.(\\d{1,3})");

    private final String label;

    Policy(String label) {
        this.label = label;
    }

    /** Returns the policy closest to a real kernel, whose release is as {@code uname -r} prints it. */
    public static Policy ofKernel(String release, boolean irqTimeAccounting) {
        if (irqTimeAccounting) {
            return LINUX_IRQTIME;
        }
        Matcher numbers = RELEASE.matcher(release);
        int version =
                numbers.find() ? 1000 * Integer.parseInt(numbers.group(1)) + Integer.parseInt(numbers.group(2)) : 0;
        return version >= 4_009 && version < 6_005 ? LINUX_4_9 : LINUX;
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

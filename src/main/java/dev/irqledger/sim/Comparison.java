package dev.irqledger.sim;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One workload under several policies: the result of {@code simulate} and of {@code replay}.
 *
 * @param subject the scenario, trace or capture
 * @param recorded what really happened, if the workload came from a trace
 * @param assumptions sentences on what the workload takes for granted, and on the what-ifs applied
 */
public record Comparison(String subject, @Nullable Recorded recorded, List<Run> runs, List<String> assumptions) {
    /** How an assumption begins if it is a change that the user asked for. */
    public static final String WHAT_IF = "What if ";

    /** Returns the assumptions without which no figure can be understood. */
    public List<String> whatIfs() {
        return assumptions.stream().filter(one -> one.startsWith(WHAT_IF)).toList();
    }

    /** The ledger's figures for the stretch that was replayed, before any what-if. */
    public record Recorded(long offered, long delivered, long droppedAtSocket, List<RecordedTask> tasks) {}

    /** One thread's line of the ledger. Its name is that of its task in each run. */
    public record RecordedTask(String name, long chargedNs, long ownNs, long paidNs, long causedNs) {}
}

package dev.irqledger.replay;

import dev.irqledger.input.BadInputException;
import dev.irqledger.sim.Comparison;
import dev.irqledger.sim.Comparison.Recorded;
import dev.irqledger.sim.Lineup;
import dev.irqledger.sim.Workload;
import dev.irqledger.units.Figures;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A recording as a workload, with its what-ifs applied. */
public record Plan(
        String subject, Workload workload, @Nullable Recorded recorded, List<String> assumptions) {
    /** Refuses a workload that would not finish in minutes, or not in a small heap. */
    public Plan {
        if (workload.expectedEvents() > Workload.MAX_EVENTS) {
            throw new BadInputException(subject + ": too large to finish: about "
                    + Figures.count((long) workload.expectedEvents()) + " packets, jobs and ticks, where the limit is "
                    + Figures.count(Workload.MAX_EVENTS) + "; replay a part with --from and --duration");
        }
        if (workload.expectedBacklog() > Workload.MAX_BACKLOG) {
            throw new BadInputException(subject + ": the sockets could hold over the limit of "
                    + Figures.count(Workload.MAX_BACKLOG)
                    + " packets in all; lower --buffer, or replay a part with --from and --duration");
        }
    }

    /** Runs the workload under each kernel. */
    public Comparison compare(Lineup lineup) {
        return new Comparison(subject, recorded, lineup.run(workload), assumptions);
    }
}

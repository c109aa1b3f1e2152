package dev.irqledger.experiment;

/**
 * What the simulator is told of the host's speed. {@link CostFit} measures it all at one mean rate.
 *
 * @param idleShare the share of a busy CPU that goes to timer ticks and the hypervisor, with no traffic
 * @param entryNs what one receive interrupt takes from its CPU, apart from its packets
 * @param pollNs the part of that which is the bottom half's; it matters to IA, which moves only that
 * @param packetNs what each packet adds
 * @param latencyNs from a packet's arrival until its interrupt takes the CPU, on average
 * @param jitterNs the part of that which is random
 * @param readNs the reader's time for one datagram, among interrupts
 * @param sendNs the sender's time for one datagram
 * @param raiseNs what it adds to that when the datagram raises an interrupt
 */
public record HostCosts(
        double idleShare,
        long entryNs,
        long pollNs,
        long packetNs,
        long latencyNs,
        long jitterNs,
        long readNs,
        long sendNs,
        long raiseNs) {

    HostCosts withLatency(long meanNs, long randomNs) {
        return new HostCosts(idleShare, entryNs, pollNs, packetNs, meanNs, randomNs, readNs, sendNs, raiseNs);
    }

    HostCosts withRead(long ns) {
        return new HostCosts(idleShare, entryNs, pollNs, packetNs, latencyNs, jitterNs, ns, sendNs, raiseNs);
    }
}

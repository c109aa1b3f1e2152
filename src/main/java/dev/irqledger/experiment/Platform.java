package dev.irqledger.experiment;

import dev.irqledger.sim.Policy;

/**
 * What the simulator is told of the host without any measurement.
 *
 * @param stock the policy that stands for its kernel
 * @param backlog {@code netdev_max_backlog}
 * @param bufferBytes {@code rmem_default}
 */
public record Platform(String description, Policy stock, int tickHz, int backlog, long bufferBytes) {}

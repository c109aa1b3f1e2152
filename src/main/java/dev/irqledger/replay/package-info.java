/** Turns a trace or a capture into a workload for the simulated kernel, with the changes that a user asks about. */
@NullMarked
package dev.irqledger.replay;

import org.jspecify.annotations.NullMarked;

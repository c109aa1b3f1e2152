/**
 * The lab's experiments as data: what is run, what came of it, and what the simulator predicts for the same trial.
 * It is pure; {@code dev.irqledger.lab} does the running.
 */
package dev.irqledger.experiment;

/**
 * The packaged recorder and {@code report}:
 * processes recorded from outside, faults of the disk, and traces as users really bring them.
 */
package dev.irqledger.system.record;

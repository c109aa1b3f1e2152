/**
 * The recorder: samples a process and its host from outside, at a fixed interval.
 * It passes on what it sees and derives nothing.
 */
package dev.irqledger.record;

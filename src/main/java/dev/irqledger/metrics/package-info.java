/**
 * Serves a running recorder's ledger to Prometheus, with counters that never fall and a bounded set of labels.
 * Nothing here is loaded unless metrics are asked for.
 */
package dev.irqledger.metrics;

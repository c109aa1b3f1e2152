/**
 * A long run with threads and sockets that come and go.
 * It shows whether the application or the recorder gathers memory or descriptors.
 */
package dev.irqledger.benchmarks.soak;

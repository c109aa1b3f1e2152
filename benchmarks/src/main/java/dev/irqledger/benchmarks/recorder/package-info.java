/** What the recorder's process costs, in CPU time and memory. */
@NullMarked
package dev.irqledger.benchmarks.recorder;

import org.jspecify.annotations.NullMarked;

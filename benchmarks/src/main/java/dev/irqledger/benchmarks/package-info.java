/**
 * Speed and accuracy, each measured against a control in the same run.
 * {@code benchmarks/run NAME} starts the class {@code NameBenchmark}.
 */
package dev.irqledger.benchmarks;

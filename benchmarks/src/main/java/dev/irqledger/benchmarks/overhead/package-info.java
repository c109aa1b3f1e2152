/**
 * What the agent costs the application: time in each hook, throughput and start-up.
 * Each is measured beside a JVM without the agent.
 */
package dev.irqledger.benchmarks.overhead;

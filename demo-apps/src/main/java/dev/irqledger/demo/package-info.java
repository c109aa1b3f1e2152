/**
 * Ordinary UDP servers, a paced sender and a CPU-bound task, which know nothing of the agent and count for themselves.
 * Each takes {@code --key value} options, reads commands from standard input and answers in {@link Line}s.
 */
package dev.irqledger.demo;

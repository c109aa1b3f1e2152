/**
 * Starts the packaged jars in real child processes, and waits for what they say.
 * It also decides which tests this machine can run.
 */
package dev.irqledger.system.harness;

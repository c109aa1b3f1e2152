/**
 * Provokes each finding on the real kernel with the demo apps, and watches them through top, Prometheus and DuckDB.
 * A test asserts counts and the presence of findings, never a timing.
 */
package dev.irqledger.system.findings;

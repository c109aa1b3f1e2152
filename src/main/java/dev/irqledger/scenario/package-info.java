/**
 * Scenarios: YAML files that describe a workload for the simulated kernel.
 * Every mistake is answered with its line and the valid choices.
 */
package dev.irqledger.scenario;

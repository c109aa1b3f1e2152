/**
 * The packaged agent in real child JVMs.
 * What it counts is compared with the books that each application keeps for itself.
 */
package dev.irqledger.system.agent;

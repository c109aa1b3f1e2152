/**
 * Keeps the books: who paid for each piece of receive work, and who caused it.
 * Every derived figure is computed here, for report, top, metrics and replay alike.
 */
package dev.irqledger.ledger;

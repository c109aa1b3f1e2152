/**
 * Turns a ledger into an answer: what is wrong, the numbers that show it, and what to do.
 * It sees each interval once, in memory that does not grow with the recording's length.
 */
package dev.irqledger.diagnose;

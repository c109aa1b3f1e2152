/**
 * The live view of a running process: what the ledger gained since the last frame, and the findings so far.
 * It redraws a terminal, and writes plain lines to anything else.
 */
package dev.irqledger.top;

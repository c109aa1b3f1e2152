/**
 * The trace: raw observations as JSON Lines, with their writer and their reader.
 * Nothing derived is stored, so a better ledger improves old recordings too.
 */
package dev.irqledger.trace;

/**
 * Finds what one receive interrupt and one packet cost on this host, by the time that a spinning thread loses.
 * The result is kept for the host, and the recorder puts it into each trace.
 */
package dev.irqledger.calibrate;

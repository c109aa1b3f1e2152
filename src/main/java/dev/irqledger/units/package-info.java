/**
 * Writes figures for people, the same in every locale.
 * Until here, times are integer nanoseconds.
 */
package dev.irqledger.units;

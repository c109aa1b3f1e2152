/**
 * The C library's functions that the probes call, through JNA.
 * Callers ask {@link dev.irqledger.host.libc.NativeAccess} first, since JNA cannot load everywhere.
 */
package dev.irqledger.host.libc;

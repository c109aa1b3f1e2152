package dev.irqledger.trace;

/**
 * What one thread read from one socket in one interval.
 *
 * @param full reads that filled the application's buffer exactly, and so may have been cut
 */
public record Reads(int tid, long inode, long datagrams, long bytes, long full) {}

package dev.irqledger.trace;

/**
 * One socket in one interval.
 *
 * @param queuedBytes buffer in use at the interval's end, the kernel's overhead for each datagram included
 * @param closed whether this is the last of the socket
 */
public record SocketSample(long inode, long queuedBytes, long dropped, boolean closed) {}

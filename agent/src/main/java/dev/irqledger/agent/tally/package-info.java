/**
 * Turns hook calls into counts for each thread and socket.
 * Also keeps track of which threads and sockets exist, and what the kernel calls them.
 */
package dev.irqledger.agent.tally;

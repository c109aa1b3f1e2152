/**
 * Reads pcap and pcapng files down to what a replay needs: when each UDP datagram came, for which port, and its size.
 * No payload is kept.
 */
package dev.irqledger.capture;

package dev.irqledger.host.ebpf;

/** The programs cannot run on this host. The message names what is missing and the remedy. */
public final class EbpfUnavailableException extends Exception {
    EbpfUnavailableException(String message) {
        super(message);
    }
}

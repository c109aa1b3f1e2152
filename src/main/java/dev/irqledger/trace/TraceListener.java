package dev.irqledger.trace;

/** Receives a recording in order, live from the recorder or later from a file. */
public interface TraceListener {
    /** Comes once, before all else. */
    void header(Header header);

    void thread(ThreadInfo thread);

    void socket(SocketInfo socket);

    void sample(Sample sample);

    /** Something went wrong while recording or reading, and whoever uses the figures should know. */
    void warning(String message);
}

package dev.irqledger.replay;

/** The stretch of a recording to replay, counted from its start. */
public record Excerpt(long fromNs, long untilNs) {
    /** All of it. */
    public static final Excerpt WHOLE = new Excerpt(0, Long.MAX_VALUE);
}

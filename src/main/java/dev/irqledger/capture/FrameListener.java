package dev.irqledger.capture;

import java.nio.ByteBuffer;

/** Takes the packets of either file format. */
interface FrameListener {
    /** {@code head} holds the packet's first bytes in network order, until the call returns. */
    void frame(long timeNs, int linkType, ByteBuffer head);
}

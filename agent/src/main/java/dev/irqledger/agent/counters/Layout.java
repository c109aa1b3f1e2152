package dev.irqledger.agent.counters;

import java.nio.ByteOrder;

/**
 * Byte offsets in the counters file: a header, then each {@link Table}. Every record opens with its seal, a checksum
 * of the fields that describe it. The writer clears the seal, writes and seals again, so that a reader in another
 * process can tell a new record, a half-written one and garbage apart without any lock.
 */
final class Layout {
    static final String FILE_PREFIX = "irqledger-counters-";
    static final ByteOrder ORDER = ByteOrder.nativeOrder();

    /** "irqldgr" and, in the last byte, the version of this layout. */
    static final long MAGIC = 0x6972_716c_6467_7201L;

    static final int HEADER_BYTES = 64;
    static final int HEADER_MAGIC = 0;
    static final int HEADER_ATTACHED = 8;
    /** Grows after each change to a thread or socket record, so that a reader can skip those tables. */
    static final int HEADER_CHANGES = 16;

    static final int HEADER_LOST = 24;

    static final int SEAL = 0;
    static final long UNSEALED = 0;

    static final int THREAD_TID = 8;
    static final int THREAD_NAME_LENGTH = 12;
    static final int THREAD_NAME = 16;
    static final int MAX_NAME_BYTES = 240;

    static final int SOCKET_INODE = 8;
    static final int SOCKET_DROPS = 16;
    static final int SOCKET_PORT = 24;
    static final int SOCKET_REQUESTED_BUFFER = 28;
    static final int SOCKET_CLOSED = 32;
    static final int SOCKET_ADDRESS_LENGTH = 36;
    static final int SOCKET_ADDRESS = 40;

    static final int FLOW_TID = 8;
    static final int FLOW_SERIAL = 12;
    static final int FLOW_INODE = 16;
    /** Datagrams of all the slot's earlier tenants: a reader that missed some of them learns how many. */
    static final int FLOW_EARLIER = 24;

    static final int FLOW_DATAGRAMS = 32;
    static final int FLOW_BYTES = 40;
    static final int FLOW_FULL_READS = 48;
    static final int FLOW_SENDS = 56;

    private Layout() {}
}

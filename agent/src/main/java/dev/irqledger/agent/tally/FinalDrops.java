package dev.irqledger.agent.tally;

import java.io.BufferedReader;
import java.io.FileReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.StringTokenizer;

/**
 * Reads a socket's drop count just before it closes, when the kernel forgets it. The kernel walks every UDP socket to
 * answer, so an application that closes many is spared by a budget.
 */
final class FinalDrops {
    static final long UNKNOWN = -1;

    /** The JVM's sockets are dual-stack, and so listed under IPv6, unless it was told otherwise. */
    private static final List<String> TABLES = List.of("/proc/thread-self/net/udp6", "/proc/thread-self/net/udp");

    private static final int INODE_COLUMN = 9;
    private static final int DROPS_COLUMN = 12;

    private final Budget budget = new Budget();

    long of(long inode) {
        if (!budget.allows()) {
            return UNKNOWN;
        }
        long startNs = System.nanoTime();
        long drops = UNKNOWN;
        for (int i = 0; i < TABLES.size() && drops == UNKNOWN; i++) {
            drops = search(TABLES.get(i), Long.toString(inode));
        }
        budget.spentSince(startNs);
        return drops;
    }

    private static long search(String table, String inode) {
        try (BufferedReader lines = new BufferedReader(new FileReader(table, StandardCharsets.ISO_8859_1))) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (line.contains(inode) && column(line, INODE_COLUMN).equals(inode)) {
                    return Long.parseLong(column(line, DROPS_COLUMN));
                }
            }
            return UNKNOWN;
        } catch (IOException | NumberFormatException e) {
            return UNKNOWN;
        }
    }

    private static String column(String line, int index) {
        StringTokenizer columns = new StringTokenizer(line);
        for (int i = 0; i < index && columns.hasMoreTokens(); i++) {
            columns.nextToken();
        }
        return columns.hasMoreTokens() ? columns.nextToken() : "";
    }
}

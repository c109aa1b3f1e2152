package dev.irqledger.sim;

import java.util.ArrayDeque;

/** The loopback packets that a task has yet to send. Each stream takes its turn. */
final class Outbox {
    private final ArrayDeque<Sender> due = new ArrayDeque<>();

    void add(Sender sender) {
        if (sender.unsent++ == 0) {
            due.addLast(sender);
        }
    }

    /** Sends one packet from the CPU that the task is on. Returns false if none is due. */
    boolean send(Cpu cpu, long nowNs) {
        Sender sender = due.pollFirst();
        if (sender == null) {
            return false;
        }
        if (--sender.unsent > 0) {
            due.addLast(sender);
        }
        sender.sendFrom(cpu, nowNs);
        return true;
    }
}

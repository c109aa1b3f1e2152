package dev.irqledger.host.ebpf;

/** Each program of {@code receive.bpf.c} and its tracepoint, in the order of attaching: an end before its start. */
enum Hook {
    RUN_END("irql_run_end", "softirq_exit"),
    RUN_START("irql_run_start", "softirq_entry"),
    POLLED("irql_polled", "napi_poll"),
    DELIVERED("irql_delivered", "sk_data_ready"),
    DROPPED("irql_dropped", "udp_fail_queue_rcv_skb"),
    TOP_END("irql_top_end", "irq_handler_exit"),
    TOP_START("irql_top_start", "irq_handler_entry"),
    SWITCHED("irql_switched", "sched_switch");

    final String program;
    final String tracepoint;

    Hook(String program, String tracepoint) {
        this.program = program;
        this.tracepoint = tracepoint;
    }

    /** Without these the time is still measured, but not the socket that it was for. */
    boolean namesSocket() {
        return this == DELIVERED || this == DROPPED;
    }
}

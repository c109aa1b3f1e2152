// SPDX-License-Identifier: Apache-2.0 OR GPL-2.0-only
// Times each run of receive work and books it to the task that it interrupted and the UDP sockets that it fed.
// A run's time is shared equally among its packets, so the clock is read twice a run and never for a packet.
#include "kernel.h"

#include <bpf/bpf_core_read.h>
#include <bpf/bpf_helpers.h>

#include "tables.h"

// A run handles about 300 packets at most, unless netdev_budget was raised.
#define MAX_SOCKETS_IN_RUN 1024

// The kernel lets only programs under a GPL-compatible licence read its structures.
char LICENSE[] SEC("license") = "GPL";

// Lets build.sh tell which sources and tools made the committed object.
char BUILT_FROM[] SEC("built_from") = BUILD_STAMP;

// The id of a task in the wanted PID namespace, or 0 if it is not visible there.
__noinline int id_in_namespace(__u64 address) {
    struct pid *pid = (struct pid *)address;
    __u32 depth = BPF_CORE_READ(pid, level);
    void *numbers = (void *)pid + bpf_core_field_offset(struct pid, numbers);
    for (__u32 level = 1; level <= MAX_PID_NS_LEVEL && level <= depth; level++) {
        struct upid *id = numbers + level * bpf_core_type_size(struct upid);
        if (BPF_CORE_READ(id, ns, ns.inum) == settings.pid_namespace)
            return BPF_CORE_READ(id, nr);
    }
    return 0;
}

static __always_inline __s32 current_payer(void) {
    struct task_struct *task = bpf_get_current_task_btf();
    if (task->flags & PF_KTHREAD)
        return task->pid ? KERNEL_THREAD : IDLE;
    if (!settings.pid_namespace)
        return task->tgid == settings.target_tgid ? task->pid : OTHER_PROCESS;
    struct task_struct *plain = (struct task_struct *)bpf_get_current_task();
    if (id_in_namespace((__u64)BPF_CORE_READ(plain, group_leader, thread_pid)) != settings.target_tgid)
        return OTHER_PROCESS;
    return id_in_namespace((__u64)BPF_CORE_READ(plain, thread_pid));
}

static __always_inline __u64 part(__u64 amount, __u32 packets, __u32 total) {
    return packets == total ? amount : amount * packets / total;
}

// Books a share of the interrupt that is waiting to be booked. With threaded NAPI or ksoftirqd its payer is not the run's.
__noinline int book_interrupt(__u32 id, __u32 inode, __u32 packets, __u32 total) {
    struct cpu *cpu = cpu_at(id);
    if (!cpu)
        return 0;
    __u32 number = slot_for(id, cpu->interrupted_payer, inode);
    struct slot *slot = slot_at(id, cpu, number);
    if (number == NO_SLOT || !slot) {
        cpu->lost_ns += part(cpu->top_half_ns, packets, total);
        return 0;
    }
    slot->top_half_ns += part(cpu->top_half_ns, packets, total);
    slot->interrupts += part(WHOLE, packets, total);
    return 0;
}

// Books a slot's share of the run, and returns the run's next slot.
__noinline int book_share(__u32 id, __u32 number, __u64 run_ns, __u32 packets, __u32 total) {
    struct cpu *cpu = cpu_at(id);
    struct slot *slot = cpu ? slot_at(id, cpu, number) : 0;
    if (!slot)
        return NO_SLOT;
    if (!packets) {
        packets = slot->run_packets;
        slot->run_packets = 0;
    }
    slot->bottom_half_ns += part(run_ns, packets, total);
    slot->runs += part(WHOLE, packets, total);
    if (cpu->interrupted && cpu->interrupted_payer == cpu->payer) {
        slot->top_half_ns += part(cpu->top_half_ns, packets, total);
        slot->interrupts += part(WHOLE, packets, total);
    } else if (cpu->interrupted) {
        book_interrupt(id, slot->inode, packets, total);
    }
    return slot->next_in_run;
}

static __always_inline __u32 larger(__u32 a, __u32 b) {
    return a > b ? a : b;
}

__noinline int end_run(__u32 id, __u64 run_ns) {
    struct cpu *cpu = cpu_at(id);
    if (!cpu)
        return 0;
    // A packet that crosses a bridge or is steered is polled twice: from its device, and then from the backlog.
    __u32 total = larger(larger(cpu->device_packets, cpu->backlog_packets), larger(cpu->socket_packets, 1));
    __u32 others = total - cpu->socket_packets;
    __u32 untabled = cpu->untabled_packets;
    __u32 number = cpu->first_in_run;
#pragma nounroll
    for (int i = 0; i < MAX_SOCKETS_IN_RUN && number != NO_SLOT; i++)
        number = book_share(id, number, run_ns, 0, total);
    if (others) {
        number = slot_for(id, cpu->payer, 0);
        if (number == NO_SLOT)
            untabled += others;
        else
            book_share(id, number, run_ns, others, total);
    }
    if (untabled)
        cpu->lost_ns += part(run_ns + cpu->top_half_ns, untabled, total);
    cpu->interrupted = 0;
    cpu->top_half_ns = 0;
    barrier();
    cpu->activity = NOTHING;
    return 0;
}

static __always_inline void begin_run(__u32 id, struct cpu *cpu, enum activity activity) {
    // Packets that came by neither a softirq nor a poll, as from a tun device, are counted but have no time.
    if (cpu->activity == THREADED_POLL)
        end_run(id, 0);
    // Set first: from here on a top half that interrupts this program leaves the CPU's state alone.
    cpu->activity = activity;
    barrier();
    cpu->table = cpu->wanted_table & 1;
    cpu->payer = current_payer();
    cpu->first_in_run = NO_SLOT;
    cpu->socket_packets = 0;
    cpu->untabled_packets = 0;
    cpu->device_packets = 0;
    cpu->backlog_packets = 0;
}

// No tracepoint marks the start of a threaded poll, so it is taken to start when its thread last had the CPU to itself.
static __always_inline void join_threaded_poll(__u32 id, struct cpu *cpu) {
    __u32 pid = bpf_get_current_pid_tgid();
    if (cpu->activity == THREADED_POLL && cpu->polling_pid == pid)
        return;
    begin_run(id, cpu, THREADED_POLL);
    cpu->polling_pid = pid;
    cpu->start_ns = cpu->thread_resumed_ns ? cpu->thread_resumed_ns : bpf_ktime_get_ns();
}

static __always_inline int count_packet(const struct sock *sk, int dropped) {
    __u16 family = sk->__sk_common.skc_family;
    if (sk->sk_protocol != IPPROTO_UDP || sk->sk_type != SOCK_DGRAM || (family != AF_INET && family != AF_INET6))
        return 0;
    __u32 inode = sk->sk_socket->file->f_inode->i_ino;
    __u32 id = bpf_get_smp_processor_id();
    struct cpu *cpu = cpu_at(id);
    if (!cpu || !inode)
        return 0;
    if (cpu->activity != SOFTIRQ)
        join_threaded_poll(id, cpu);
    cpu->socket_packets++;
    __u32 number = slot_for(id, cpu->payer, inode);
    struct slot *slot = slot_at(id, cpu, number);
    if (number == NO_SLOT || !slot) {
        cpu->untabled_packets++;
    } else {
        slot->packets += !dropped;
        slot->dropped += dropped;
        if (slot->run_packets++ == 0) {
            slot->next_in_run = cpu->first_in_run;
            cpu->first_in_run = number;
        }
    }
    // Outside a kernel thread nothing may come to end the run.
    if (cpu->activity == THREADED_POLL && cpu->payer != KERNEL_THREAD)
        end_run(id, 0);
    return 0;
}

SEC("tp_btf/softirq_entry")
int irql_run_start(__u64 *args) {
    if ((__u32)args[0] != NET_RX_SOFTIRQ)
        return 0;
    __u64 now = bpf_ktime_get_ns();
    __u32 id = bpf_get_smp_processor_id();
    struct cpu *cpu = cpu_at(id);
    if (cpu) {
        begin_run(id, cpu, SOFTIRQ);
        cpu->start_ns = now;
    }
    return 0;
}

SEC("tp_btf/softirq_exit")
int irql_run_end(__u64 *args) {
    if ((__u32)args[0] != NET_RX_SOFTIRQ)
        return 0;
    __u32 id = bpf_get_smp_processor_id();
    struct cpu *cpu = cpu_at(id);
    if (!cpu || cpu->activity != SOFTIRQ)
        return 0;
    __u64 now = bpf_ktime_get_ns();
    if (cpu->thread_resumed_ns)
        cpu->thread_resumed_ns = now;
    end_run(id, now - cpu->start_ns);
    return 0;
}

SEC("tp_btf/sk_data_ready")
int irql_delivered(__u64 *args) {
    return count_packet((const struct sock *)args[0], 0);
}

// Older kernels pass no third argument; the socket has always been the second.
SEC("tp_btf/udp_fail_queue_rcv_skb")
int irql_dropped(__u64 *args) {
    return count_packet((const struct sock *)args[1], 1);
}

// The backlog sits beside the CPU's count of steering interrupts. If that has moved, one of them began this run.
static __always_inline void note_steering(struct cpu *cpu, const struct napi_struct *backlog) {
    if (!bpf_core_field_exists(struct softnet_data, received_rps))
        return;
    __u64 address = (__u64)backlog;
    address += bpf_core_field_offset(struct softnet_data, received_rps);
    address -= bpf_core_field_offset(struct softnet_data, backlog);
    __u32 received = 0;
    bpf_probe_read_kernel(&received, sizeof(received), (void *)address);
    // An interrupt that came in the middle of the run is inside its time already.
    int first_poll = !cpu->backlog_packets && !cpu->device_packets;
    if (cpu->received_rps_known && received != cpu->received_rps && first_poll && !cpu->interrupted) {
        cpu->interrupted = 1;
        cpu->interrupted_payer = cpu->payer;
    }
    cpu->received_rps = received;
    cpu->received_rps_known = 1;
}

SEC("tp_btf/napi_poll")
int irql_polled(__u64 *args) {
    const struct napi_struct *napi = (const struct napi_struct *)args[0];
    __u32 id = bpf_get_smp_processor_id();
    struct cpu *cpu = cpu_at(id);
    if (!cpu)
        return 0;
    if (cpu->activity != SOFTIRQ) {
        // An application that busy-polls does so in its own time, by its own choice.
        if (!(bpf_get_current_task_btf()->flags & PF_KTHREAD))
            return 0;
        join_threaded_poll(id, cpu);
    }
    if (napi->dev) {
        cpu->device_packets += args[1];
    } else {
        note_steering(cpu, napi);
        cpu->backlog_packets += args[1];
    }
    if (cpu->activity == THREADED_POLL) {
        __u64 now = bpf_ktime_get_ns();
        cpu->threaded_polls++;
        if (cpu->thread_resumed_ns)
            cpu->thread_resumed_ns = now;
        end_run(id, now - cpu->start_ns);
    }
    return 0;
}

// Attached only once a threaded poll has been seen, so that other hosts pay nothing at a context switch.
SEC("tp_btf/sched_switch")
int irql_switched(__u64 *args) {
    const struct task_struct *next = (const struct task_struct *)args[2];
    struct cpu *cpu = cpu_at(bpf_get_smp_processor_id());
    if (!cpu)
        return 0;
    cpu->thread_resumed_ns = (next->flags & PF_KTHREAD) && next->pid ? bpf_ktime_get_ns() : 0;
    cpu->polling_pid = 0;
    return 0;
}

SEC("tp_btf/irq_handler_entry")
int irql_top_start(__u64 *args) {
    __u32 irq = args[0];
    if (irq >= MAX_IRQS || !(settings.nic_irqs[(irq / 8) & (MAX_IRQS / 8 - 1)] & (1 << (irq % 8))))
        return 0;
    __u32 id = bpf_get_smp_processor_id();
    struct cpu *cpu = cpu_at(id);
    // A top half in the middle of a run is inside its time already.
    if (!cpu || cpu->activity != NOTHING)
        return 0;
    cpu->table = cpu->wanted_table & 1;
    // The last one led to no run on this CPU.
    if (cpu->interrupted)
        book_interrupt(id, 0, 1, 1);
    cpu->activity = TOP_HALF;
    cpu->interrupted = 1;
    cpu->interrupted_payer = current_payer();
    cpu->top_half_ns = 0;
    cpu->top_half_start_ns = bpf_ktime_get_ns();
    return 0;
}

SEC("tp_btf/irq_handler_exit")
int irql_top_end(__u64 *args) {
    struct cpu *cpu = cpu_at(bpf_get_smp_processor_id());
    if (cpu && cpu->activity == TOP_HALF) {
        cpu->top_half_ns = bpf_ktime_get_ns() - cpu->top_half_start_ns;
        cpu->activity = NOTHING;
    }
    return 0;
}

// SPDX-License-Identifier: Apache-2.0 OR GPL-2.0-only
// The memory that the programs share with WorkTables.java, which mirrors these layouts.
//
// Each CPU has two hash tables of its own, so nothing here needs a lock or an atomic instruction. The CPU fills one
// while the reader, once it has seen the CPU move on, empties the other.
#pragma once

#define MAX_IRQS 16384
#define MAX_PROBES 16
#define NO_SLOT 0

// Payers other than the target's threads.
#define IDLE 0
#define KERNEL_THREAD (-1)
#define OTHER_PROCESS (-2)

// A run that fed several sockets counts as a fraction of a run for each.
#define WHOLE 65536

struct settings {
    __s32 target_tgid;
    __u32 pid_namespace; // the one in which ids are wanted, or 0 for the first
    __u32 table_slots;   // a power of two
    __u8 nic_irqs[MAX_IRQS / 8];
};

// Slots are numbered from 1 within their table.
struct slot {
    __u32 inode;
    __s32 payer;
    __u16 taken;
    __u16 next_taken;
    __u16 next_in_run;
    __u16 run_packets;
    __u64 bottom_half_ns;
    __u64 top_half_ns;
    __u64 runs;
    __u64 interrupts;
    __u64 packets;
    __u64 dropped;
};

enum activity { NOTHING, SOFTIRQ, THREADED_POLL, TOP_HALF };

struct cpu {
    __u32 wanted_table; // the only field that the reader sets while the CPU may be using it
    __u32 table;
    __u32 first_taken[2];
    __u64 lost_ns;
    __u64 threaded_polls;

    // The run in progress.
    __u64 start_ns;
    __u32 activity;
    __s32 payer;
    __u32 first_in_run;
    __u32 socket_packets;
    __u32 untabled_packets;
    __u32 device_packets;
    __u32 backlog_packets;
    __u32 received_rps;

    // The interrupt that led to it.
    __u64 top_half_ns;
    __u32 interrupted;
    __s32 interrupted_payer;

    __u64 top_half_start_ns;
    __u64 thread_resumed_ns; // since when the kernel thread now running has been doing work not yet booked
    __u32 polling_pid;
    __u32 received_rps_known;
    __u32 unused[4]; // to whole cache lines
};

_Static_assert(sizeof(struct slot) == 64 && sizeof(struct cpu) == 128, "WorkTables.java relies on these sizes");

const volatile struct settings settings = {};

struct {
    __uint(type, BPF_MAP_TYPE_ARRAY);
    __uint(map_flags, BPF_F_MMAPABLE);
    __uint(max_entries, 1);
    __type(key, __u32);
    __type(value, struct cpu);
} irql_cpus SEC(".maps");

struct {
    __uint(type, BPF_MAP_TYPE_ARRAY);
    __uint(map_flags, BPF_F_MMAPABLE);
    __uint(max_entries, 1);
    __type(key, __u32);
    __type(value, struct slot);
} irql_slots SEC(".maps");

static __always_inline struct cpu *cpu_at(__u32 id) {
    return bpf_map_lookup_elem(&irql_cpus, &id);
}

static __always_inline struct slot *slot_at(__u32 id, const struct cpu *cpu, __u32 number) {
    __u32 index = (id * 2 + cpu->table) * settings.table_slots + number - 1;
    return bpf_map_lookup_elem(&irql_slots, &index);
}

// Finds or takes the slot of a payer and a socket. Not static, so that the verifier checks its loop only once.
__noinline int slot_for(__u32 id, __s32 payer, __u32 inode) {
    struct cpu *cpu = cpu_at(id);
    if (!cpu)
        return NO_SLOT;
    __u32 hash = ((payer * 0x85ebca6bU + inode) * 0x9e3779b1U) >> 16;
#pragma nounroll
    for (int probe = 0; probe < MAX_PROBES; probe++) {
        hash += probe;
        __u32 number = (hash & (settings.table_slots - 1)) + 1;
        struct slot *slot = slot_at(id, cpu, number);
        if (!slot)
            break;
        if (!slot->taken) {
            __u32 *first = cpu->table ? &cpu->first_taken[1] : &cpu->first_taken[0];
            slot->inode = inode;
            slot->payer = payer;
            slot->taken = 1;
            slot->next_taken = *first;
            barrier();
            *first = number;
            return number;
        }
        if (slot->inode == inode && slot->payer == payer)
            return number;
    }
    return NO_SLOT;
}

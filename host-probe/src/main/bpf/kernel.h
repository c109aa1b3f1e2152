// SPDX-License-Identifier: Apache-2.0 OR GPL-2.0-only
// The few kernel fields that the programs read. libbpf fits their offsets to the running kernel when it loads them.
#pragma once

typedef unsigned char __u8;
typedef unsigned short __u16, __be16, __sum16;
typedef unsigned int __u32, __be32, __wsum;
typedef unsigned long long __u64;
typedef int __s32;
typedef long long __s64;

#define BPF_MAP_TYPE_ARRAY 2
#define BPF_F_MMAPABLE (1U << 10)
#define NET_RX_SOFTIRQ 3
#define PF_KTHREAD 0x00200000
#define SOCK_DGRAM 2
#define AF_INET 2
#define AF_INET6 10
#define IPPROTO_UDP 17
#define MAX_PID_NS_LEVEL 32

#pragma clang attribute push(__attribute__((preserve_access_index)), apply_to = record)

struct ns_common {
    unsigned int inum;
};

struct pid_namespace {
    struct ns_common ns;
};

struct upid {
    int nr;
    struct pid_namespace *ns;
};

struct pid {
    unsigned int level;
    struct upid numbers[1];
};

struct task_struct {
    unsigned int flags;
    int pid;
    int tgid;
    struct task_struct *group_leader;
    struct pid *thread_pid;
};

struct inode {
    unsigned long i_ino;
};

struct file {
    struct inode *f_inode;
};

struct socket {
    struct file *file;
};

struct sock_common {
    unsigned short skc_family;
};

struct sock {
    struct sock_common __sk_common;
    __u16 sk_type;
    __u16 sk_protocol;
    struct socket *sk_socket;
};

struct net_device;

struct napi_struct {
    struct net_device *dev;
};

struct softnet_data {
    unsigned int received_rps;
    struct napi_struct backlog;
};

#pragma clang attribute pop

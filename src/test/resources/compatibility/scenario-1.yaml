# Format 1, with every key. Never edit this file: each later version must read it as it is.
version: 1
duration: 200ms
seed: 7
policies: [linux-2.6, linux-4.9, linux, linux-irqtime, threaded, ia, isa]
predictors: [highest-waiter, recent, oracle]

kernel:
  cpus: 2
  hz: 1000
  timeslice: 3ms
  budget: 300
  gain: 0.25
  throttle: {runtime: 95ms, period: 100ms}

costs: {entry: 2us, poll: 500ns, packet: 1us, wake: 500ns, remoteWake: 1.5us, contextSwitch: 0, read: 2us, tick: 0}

devices:
  - {name: eth0, queues: [0, 1], ring: 512, weight: 64, interruptGap: 20us, interruptLatency: 1us, threadPriority: fifo:10}
  - name: eth1

sockets:
  - {name: café, buffer: 1m, datagram: 1200, packetCost: 2us}
  - name: second

tasks:
  - {name: réader, priority: rr:20, cpus: [0, 1], reads: [café, second], perPacket: 3us}
  - {name: periodic, priority: fifo:50, cpus: 0, work: 2ms, period: 10ms, deadline: 8ms, offset: 1ms}
  - {name: cyclic, priority: nice:-5, work: 5ms, sleep: 5ms}
  - {name: batch, priority: idle, work: continuous}

traffic:
  - {device: eth0, to: café, rate: 10k, pattern: constant, flows: 16, from: 50ms, until: 150ms}
  - {device: eth0, to: [second], rate: 5000, pattern: poisson}
  - {device: eth1, to: second, rate: 2k, pattern: bursty, burst: 20, peak: 100k}

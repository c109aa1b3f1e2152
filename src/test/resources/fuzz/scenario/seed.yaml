duration: 20ms
kernel: {cpus: 2, hz: 1000, timeslice: 3ms, budget: 30, gain: 0.25, throttle: {runtime: 9ms, period: 10ms}}
costs: {entry: 2us, poll: 0, packet: 1us, wake: 5ns, remoteWake: 1us, contextSwitch: 0, read: 2us, tick: 0}
devices: [{name: e, queues: [0, 1], ring: 8, weight: 4, interruptGap: 20us, interruptLatency: 1us, threadPriority: fifo:10}]
sockets: [{name: a, buffer: 9k, datagram: 1200, packetCost: 2us}, {name: b}]
tasks:
  - {name: r, priority: rr:20, cpus: [0, 1], reads: [a, b], perPacket: 3us}
  - {name: p, priority: fifo:50, cpus: 0, work: 2ms, period: 10ms, deadline: 8ms, offset: 1ms}
  - {name: c, priority: nice:-5, work: 5ms, sleep: 5ms}
  - {name: i, priority: idle, work: continuous}
traffic:
  - {to: [a, b], rate: 3k, flows: 16, from: 5ms, until: 15ms, sendCost: 1us, interruptCost: 1us}
  - {to: b, rate: 2k, pattern: bursty, burst: 20, peak: 100k}

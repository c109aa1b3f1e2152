# The paper's second experiment: bursts of packets for a UDP server, beside a real-time task
# with 0.95 s of work due each second. `irqledger paper` runs it at eight rates; this is one.
version: 1
duration: 100s
seed: 1
policies: [linux-2.6, ia, isa]

kernel:
  hz: 100
  timeslice: 100ms

# Solved from the paper's cost of a packet at low and high rates; see docs/model.md.
costs:
  entry: 3426ns     # each interrupt
  packet: 1074ns    # each packet's bottom half
  poll: 0           # part of entry here
  wake: 0           # part of packet here

devices:
  - name: eth0
    ring: 256
    interruptGap: 125us   # at most 8,000 interrupts a second

sockets:
  - name: server
    datagram: 512

tasks:
  - name: cpu-bound
    priority: fifo:50
    work: 950ms
    period: 1s      # due at the end of each period
  - name: server
    reads: server

traffic:
  - to: server
    rate: 31.1k      # the mean
    pattern: bursty
    burst: 5000      # mean packets in a burst
    peak: 218k       # within a burst: gigabit line rate

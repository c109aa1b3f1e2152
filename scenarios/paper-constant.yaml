# The paper's first experiment: a UDP server shares one CPU with a real-time task that
# works 100 s and sleeps 10 s. `irqledger paper` runs it at eight rates; this is one of them.
version: 1
duration: 110s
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
    work: 100s
    sleep: 10s
  - name: server
    reads: server

traffic:
  - to: server
    rate: 31.1k

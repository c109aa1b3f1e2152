# Four CPUs and two devices. A telemetry flood shares a four-queue NIC with a few urgent control
# packets, so the paper's predictor lends the controller's priority to the whole flood.
# A media feed has a device of its own.
version: 1
duration: 5s
seed: 1
policies: [linux, linux-irqtime, threaded, ia, isa]
predictors: [highest-waiter, recent, oracle]   # isa runs once with each

kernel:
  cpus: 4
  hz: 250
  throttle: {runtime: 950ms, period: 1s}   # Linux's default limit on real-time tasks

costs:
  entry: 4us
  packet: 1.5us

devices:
  - name: eth0
    queues: [0, 1, 2, 3]   # one queue for each CPU listed
    ring: 1024
    interruptGap: 20us
  - name: eth1
    queues: [3]
    threadPriority: fifo:60   # of its NAPI thread, under the threaded policy

sockets:
  - name: control
    datagram: 64
  - name: telemetry-a
    buffer: 4m
  - name: telemetry-b
    buffer: 4m
  - name: media
    datagram: 1200

tasks:
  - name: controller
    priority: fifo:80
    reads: control
    perPacket: 20us
  - name: mixer            # the bystander: it reads nothing
    priority: fifo:50
    cpus: [0]
    work: 7ms
    period: 10ms
  - name: collector-a      # no cpus: it runs wherever there is room
    reads: telemetry-a
    perPacket: 1us
  - name: collector-b
    reads: telemetry-b
    perPacket: 1us
  - name: player
    priority: fifo:60
    cpus: [3]
    reads: media
    perPacket: 10us
  - name: batch
    priority: nice:10
    work: continuous

traffic:
  - device: eth0
    to: [telemetry-a, telemetry-b]   # shared by flow, as with SO_REUSEPORT
    flows: 256                       # each flow's hash picks its queue and its socket
    rate: 200k
    pattern: bursty
    burst: 2000
    peak: 400k
  - device: eth0
    to: control
    flows: 8
    rate: 50
    pattern: poisson
  - device: eth1
    to: media
    rate: 8k

# Example Prometheus rules for irqledger. The thresholds follow those of the report's findings.
groups:
  - name: irqledger
    rules:
      - alert: UdpSocketDropping
        expr: |
          rate(irqledger_socket_dropped_datagrams_total[5m])
            / (rate(irqledger_socket_dropped_datagrams_total[5m]) + rate(irqledger_socket_received_datagrams_total[5m]))
            > 0.001
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: Port {{ $labels.port }} drops {{ $value | humanizePercentage }} of its datagrams; 'irqledger report' says why.

      - alert: PacketsLostBeforeSocket
        expr: rate(irqledger_lost_packets_total[5m]) > 10
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: Packets are lost at the {{ $labels.layer }} layer, where no socket buffer can help.

      - alert: ThreadMischarged
        expr: |
          rate(irqledger_thread_paid_for_others_seconds_total[5m]) / rate(irqledger_thread_linux_seconds_total[5m]) > 0.1
            and rate(irqledger_thread_paid_for_others_seconds_total[5m]) > 0.005
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: Thread {{ $labels.thread }} loses {{ $value | humanizePercentage }} of its time to others' packets.

      - alert: RecorderStalled
        expr: rate(irqledger_recorded_seconds_total[5m]) < 0.5
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: The recorder answers but takes no samples, so the other alerts are blind.

      # CPUs' worth of time, over the whole fleet, that threads of each name spend on others' packets.
      - record: job_thread:irqledger_thread_paid_for_others_seconds:rate5m
        expr: sum by (job, thread) (rate(irqledger_thread_paid_for_others_seconds_total[5m]))

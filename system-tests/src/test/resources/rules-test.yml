# For 'promtool test rules'. Instance a has every problem, and instance b has none.
rule_files: [rules.yml]
tests:
  - interval: 1m
    input_series:
      - {series: 'irqledger_socket_dropped_datagrams_total{instance="a",port="53"}', values: 0+600x20}
      - {series: 'irqledger_socket_received_datagrams_total{instance="a",port="53"}', values: 0+5400x20}
      - {series: 'irqledger_socket_dropped_datagrams_total{instance="b",port="53"}', values: 7+0x20}
      - {series: 'irqledger_socket_received_datagrams_total{instance="b",port="53"}', values: 0+5400x20}
      - {series: 'irqledger_lost_packets_total{instance="a",layer="nic"}', values: 0+6000x20}
      - {series: 'irqledger_lost_packets_total{instance="b",layer="nic"}', values: 0+30x20}
      - {series: 'irqledger_thread_paid_for_others_seconds_total{job="j",instance="a",thread="t"}', values: 0+15x20}
      - {series: 'irqledger_thread_linux_seconds_total{job="j",instance="a",thread="t"}', values: 0+60x20}
      - {series: 'irqledger_thread_paid_for_others_seconds_total{job="j",instance="b",thread="t"}', values: 0+3.75x20}
      - {series: 'irqledger_thread_linux_seconds_total{job="j",instance="b",thread="t"}', values: 0+60x20}
      - {series: 'irqledger_recorded_seconds_total{instance="a"}', values: 9+0x20}
      - {series: 'irqledger_recorded_seconds_total{instance="b"}', values: 0+60x20}
    promql_expr_test:
      - expr: count by (alertname, instance) (ALERTS{alertstate="firing"})
        eval_time: 15m
        exp_samples:
          - {labels: '{alertname="UdpSocketDropping",instance="a"}', value: 1}
          - {labels: '{alertname="PacketsLostBeforeSocket",instance="a"}', value: 1}
          - {labels: '{alertname="ThreadMischarged",instance="a"}', value: 1}
          - {labels: '{alertname="RecorderStalled",instance="a"}', value: 1}
      - expr: topk(10, job_thread:irqledger_thread_paid_for_others_seconds:rate5m)
        eval_time: 15m
        exp_samples:
          - {labels: 'job_thread:irqledger_thread_paid_for_others_seconds:rate5m{job="j",thread="t"}', value: 0.3125}

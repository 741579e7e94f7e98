groups:
  - name: bedset
    rules:
      - alert: BedsetReplicaDown
        expr: up{job=~".*bedset.*"} == 0
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.instance }} does not answer." }
      - alert: BedsetInternalErrors
        expr: >-
          sum by (service) (increase(bedset_calls_total{code="INTERNAL"}[15m])) > 0
          or sum by (service) (increase(bedset_operations_total{code="INTERNAL"}[15m])) > 0
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.service }} failed unexpectedly; its log has the cause." }
      - alert: BedsetDataLoss
        expr: >-
          sum(increase(bedset_calls_total{code="DATA_LOSS"}[1h])) > 0
          or sum(increase(bedset_operations_total{code="DATA_LOSS"}[1h])) > 0
        labels: { severity: critical }
        annotations: { summary: "A stored object is missing or fails its checksum." }
      - alert: BedsetStoreFailing
        expr: >-
          sum(rate(bedset_store_requests_total{result="error"}[5m]))
          / sum(rate(bedset_store_requests_total[5m])) > 0.05
        for: 5m
        labels: { severity: critical }
        annotations: { summary: "Over 5% of requests to the store fail." }
      - alert: BedsetSheddingLoad
        expr: >-
          sum by (service) (rate(bedset_calls_total{code="RESOURCE_EXHAUSTED"}[5m]))
          / sum by (service) (rate(bedset_calls_total[5m])) > 0.1
        for: 15m
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.service }} refuses over 10% of calls; add replicas." }
      - alert: BedsetReplicasDying
        expr: sum(increase(bedset_takeovers_total[1h])) > 3
        labels: { severity: warning }
        annotations: { summary: "Operations keep losing their server; check its memory limit." }

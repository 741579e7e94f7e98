groups:
  - name: bedset
    rules:
      - alert: BedsetReplicaDown
        expr: up{job=~".*bedset.*"} == 0
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.instance }} does not answer." }
      # Each of these two also takes a replica whose fault came before it was first scraped.
      - alert: BedsetInternalErrors
        expr: >-
          increase(bedset_faults_total{code="INTERNAL"}[15m]) > 0
          or (bedset_faults_total{code="INTERNAL"} > 0 unless bedset_faults_total offset 15m)
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.instance }} failed unexpectedly; its log has the cause." }
      - alert: BedsetDataLoss
        expr: >-
          count(increase(bedset_faults_total{code="DATA_LOSS"}[1h]) > 0
          or (bedset_faults_total{code="DATA_LOSS"} > 0 unless bedset_faults_total offset 1h))
        labels: { severity: critical }
        annotations: { summary: "A stored object is lost or damaged; run bedset verify." }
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

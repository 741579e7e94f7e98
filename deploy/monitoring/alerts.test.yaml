# Run with: promtool test rules deploy/monitoring/alerts.test.yaml
rule_files: [alerts.yaml]
tests:
  - name: the first loss fires, and stops after an hour
    interval: 1m
    input_series:
      - { series: 'bedset_faults_total{code="DATA_LOSS",instance="a"}', values: 0x70 1x80 }
    alert_rule_test:
      - { eval_time: 69m, alertname: BedsetDataLoss, exp_alerts: [] }
      - eval_time: 72m
        alertname: BedsetDataLoss
        exp_alerts: &loss
          - exp_labels: { severity: critical }
            exp_annotations: { summary: A stored object is lost or damaged; run bedset verify. }
      - { eval_time: 140m, alertname: BedsetDataLoss, exp_alerts: [] }
      - { eval_time: 72m, alertname: BedsetInternalErrors, exp_alerts: [] }

  - name: a fault before a replica's first scrape fires too
    interval: 1m
    input_series:
      - { series: 'bedset_faults_total{code="DATA_LOSS",instance="a"}', values: 0x100 }
      - { series: 'bedset_faults_total{code="DATA_LOSS",instance="b"}', values: _x70 1x30 }
      - { series: 'bedset_faults_total{code="INTERNAL",instance="b"}', values: _x70 1x30 }
    alert_rule_test:
      - { eval_time: 72m, alertname: BedsetDataLoss, exp_alerts: *loss }
      - eval_time: 72m
        alertname: BedsetInternalErrors
        exp_alerts:
          - exp_labels: { severity: warning, code: INTERNAL, instance: b }
            exp_annotations: { summary: b failed unexpectedly; its log has the cause. }
      - { eval_time: 90m, alertname: BedsetInternalErrors, exp_alerts: [] }

  - name: a restart is no loss
    interval: 1m
    input_series:
      - { series: 'bedset_faults_total{code="DATA_LOSS",instance="a"}', values: 2x100 0x20 }
    alert_rule_test:
      - { eval_time: 105m, alertname: BedsetDataLoss, exp_alerts: [] }

  - name: trouble that lasts fires, and not before
    interval: 1m
    input_series:
      - { series: 'up{job="bedset",instance="a"}', values: 1x10 0x30 }
      - { series: 'bedset_store_requests_total{result="ok"}', values: 0+90x40 }
      - { series: 'bedset_store_requests_total{result="error"}', values: 0x10 10+10x30 }
      - { series: 'bedset_calls_total{service="IngestService",code="OK"}', values: 0+80x40 }
      - series: bedset_calls_total{service="IngestService",code="RESOURCE_EXHAUSTED"}
        values: 0x10 20+20x30
      - { series: bedset_takeovers_total, values: 0x10 1 2 3 4 5x30 }
    alert_rule_test:
      - { eval_time: 12m, alertname: BedsetReplicaDown, exp_alerts: [] }
      - { eval_time: 12m, alertname: BedsetStoreFailing, exp_alerts: [] }
      - { eval_time: 12m, alertname: BedsetSheddingLoad, exp_alerts: [] }
      - { eval_time: 12m, alertname: BedsetReplicasDying, exp_alerts: [] }
      - eval_time: 35m
        alertname: BedsetReplicaDown
        exp_alerts:
          - exp_labels: { severity: warning, job: bedset, instance: a }
            exp_annotations: { summary: a does not answer. }
      - eval_time: 35m
        alertname: BedsetStoreFailing
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: Over 5% of requests to the store fail. }
      - eval_time: 35m
        alertname: BedsetSheddingLoad
        exp_alerts:
          - exp_labels: { severity: warning, service: IngestService }
            exp_annotations: { summary: IngestService refuses over 10% of calls; add replicas. }
      - eval_time: 35m
        alertname: BedsetReplicasDying
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: Operations keep losing their server; check its memory limit. }

# Prometheus for the compose file.
global: { scrape_interval: 15s }
rule_files: [alerts.yaml]
scrape_configs:
  - job_name: bedset
    static_configs:
      - targets:
          - bedset-ingest:9100
          - bedset-conditioning:9100
          - bedset-facies:9100
          - bedset-petrophysics:9100
          - bedset-mapping:9100
          - bedset-seismic:9100
          - bedset-study:9100

apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ingest
  - conditioning
  - facies
  - petrophysics
  - mapping
  - seismic
  - gateway
  - network-policies.yaml
configMapGenerator:
  - name: bedset-settings
    literals:
      - BEDSET_HOST=0.0.0.0
      - BEDSET_PORT=50051
      - BEDSET_HEALTH_PORT=50052
      - BEDSET_METRICS_PORT=9100
      - BEDSET_DRAIN_S=30
      # The CPU limit; a container sees all of its node's cores.
      - BEDSET_WORKERS=2
      - OMP_NUM_THREADS=2

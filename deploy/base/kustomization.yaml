apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ingest
  - conditioning
  - facies
  - petrophysics
  - mapping
  - seismic
  - study
  - viewer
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
      - BEDSET_PEERS=ingest=bedset-ingest:50051,conditioning=bedset-conditioning:50051,facies=bedset-facies:50051,petrophysics=bedset-petrophysics:50051,mapping=bedset-mapping:50051,seismic=bedset-seismic:50051
      # The CPU limit; a container sees all of its node's cores.
      - BEDSET_WORKERS=2
      - OMP_NUM_THREADS=2

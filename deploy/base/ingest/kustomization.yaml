apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../template]
nameSuffix: -ingest
labels:
  - pairs: { app.kubernetes.io/name: ingest }
    includeSelectors: true

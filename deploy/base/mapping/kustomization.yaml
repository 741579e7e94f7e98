apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../template]
nameSuffix: -mapping
labels:
  - pairs: { app.kubernetes.io/name: mapping }
    includeSelectors: true

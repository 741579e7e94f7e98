apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../template]
nameSuffix: -seismic
labels:
  - pairs: { app.kubernetes.io/name: seismic }
    includeSelectors: true

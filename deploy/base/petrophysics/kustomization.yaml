apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../template]
nameSuffix: -petrophysics
labels:
  - pairs: { app.kubernetes.io/name: petrophysics }
    includeSelectors: true

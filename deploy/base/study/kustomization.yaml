apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../template]
nameSuffix: -study
labels:
  - pairs: { app.kubernetes.io/name: study }
    includeSelectors: true

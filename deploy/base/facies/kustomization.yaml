apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../template]
nameSuffix: -facies
labels:
  - pairs: { app.kubernetes.io/name: facies }
    includeSelectors: true

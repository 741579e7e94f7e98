apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../template]
nameSuffix: -conditioning
labels:
  - pairs: { app.kubernetes.io/name: conditioning }
    includeSelectors: true

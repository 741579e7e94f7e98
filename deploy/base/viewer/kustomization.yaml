apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [viewer.yaml]
labels:
  - pairs: { app.kubernetes.io/name: viewer, app.kubernetes.io/component: viewer }
    includeSelectors: true

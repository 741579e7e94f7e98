apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [gateway.yaml]
labels:
  - pairs: { app.kubernetes.io/name: gateway, app.kubernetes.io/component: gateway }
    includeSelectors: true
configMapGenerator:
  - name: bedset-gateway
    files: [envoy.yaml]

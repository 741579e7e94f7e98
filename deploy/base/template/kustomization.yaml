# What every service has. The folder of each gives it its name and its label.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [service.yaml]
labels:
  - pairs: { app.kubernetes.io/component: service }
    includeSelectors: true

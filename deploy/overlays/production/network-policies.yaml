apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: bedset-dask
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/component: dask }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/component: dask }
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/component: service }
      ports: [{ port: 8786 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: bedset-outbound
spec:
  podSelector:
    matchExpressions:
      - { key: app.kubernetes.io/component, operator: In, values: [service, dask] }
  policyTypes: [Egress]
  egress:
    - to:
        - podSelector:
            matchLabels: { app.kubernetes.io/component: dask }
    # kustomization.yaml adds the way to the store and the issuers of tokens.

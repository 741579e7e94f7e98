apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: bedset-only-dns
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/part-of: bedset }
  policyTypes: [Ingress, Egress]
  egress:
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: bedset-gateway
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/component: gateway }
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{ port: 50050 }]
  egress:
    - to:
        - podSelector:
            matchLabels: { app.kubernetes.io/component: service }
      ports: [{ port: 50051 }]
    - to:
        - podSelector:
            matchLabels: { app.kubernetes.io/component: viewer }
      ports: [{ port: 8417 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: bedset-services
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/component: service }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/component: gateway }
        - podSelector:
            matchLabels: { app.kubernetes.io/name: study }
        - podSelector:
            matchLabels: { app.kubernetes.io/component: viewer }
      ports: [{ port: 50051 }]
    - from:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: monitoring }
      ports: [{ port: 9100 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: bedset-study
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: study }
  policyTypes: [Egress]
  egress:
    - to:
        - podSelector:
            matchLabels: { app.kubernetes.io/component: service }
      ports: [{ port: 50051 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: bedset-viewer
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/component: viewer }
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/component: gateway }
      ports: [{ port: 8417 }]
  egress:
    - to:
        - podSelector:
            matchLabels: { app.kubernetes.io/component: service }
      ports: [{ port: 50051 }]

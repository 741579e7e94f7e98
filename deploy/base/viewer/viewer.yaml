# It holds no key to the store and no token: it calls the services with each caller's own.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: bedset-viewer
spec:
  replicas: 2
  template:
    spec:
      terminationGracePeriodSeconds: 45
      containers:
        - name: main
          image: bedset
          args: [bedset, serve, viewer, --host, 0.0.0.0, --port, "8417"]
          env:
            - name: THE_SIX
              valueFrom: { configMapKeyRef: { name: bedset-settings, key: BEDSET_PEERS } }
            - { name: BEDSET_PEERS, value: "$(THE_SIX),study=bedset-study:50051" }
            - name: BEDSET_PEERS_NAME
              valueFrom: { configMapKeyRef: { name: bedset-settings, key: BEDSET_PEERS_NAME, optional: true } }
            - name: BEDSET_TLS_CERT
              valueFrom: { configMapKeyRef: { name: bedset-settings, key: BEDSET_TLS_CERT, optional: true } }
            - name: BEDSET_TLS_KEY
              valueFrom: { configMapKeyRef: { name: bedset-settings, key: BEDSET_TLS_KEY, optional: true } }
            - name: BEDSET_TLS_CLIENT_CA
              valueFrom: { configMapKeyRef: { name: bedset-settings, key: BEDSET_TLS_CLIENT_CA, optional: true } }
          ports:
            - { name: http, containerPort: 8417 }
          readinessProbe: { tcpSocket: { port: 8417 }, periodSeconds: 5 }
          lifecycle:
            # Lets the gateway notice that the pod is going before it stops listening.
            preStop: { exec: { command: [sleep, "8"] } }
          resources:
            requests: { cpu: 100m, memory: 256Mi }
            limits: { cpu: "1", memory: 1Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: bedset-viewer
spec:
  clusterIP: None
  ports:
    - { name: http, port: 8417, targetPort: http }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: bedset-viewer
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {}

apiVersion: apps/v1
kind: Deployment
metadata:
  name: bedset
spec:
  template:
    metadata:
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "9100" }
    spec:
      # Longer than BEDSET_DRAIN_S and the pause before it.
      terminationGracePeriodSeconds: 45
      containers:
        - name: main
          image: bedset
          args: [bedset, serve, $(SERVICE)]
          env:
            - name: SERVICE
              valueFrom:
                fieldRef: { fieldPath: "metadata.labels['app.kubernetes.io/name']" }
          envFrom:
            - configMapRef: { name: bedset-settings }
            - secretRef: { name: bedset-s3, optional: true }
          ports:
            - { name: grpc, containerPort: 50051 }
            - { name: health, containerPort: 50052 }
            - { name: metrics, containerPort: 9100 }
          startupProbe: { grpc: { port: 50052 }, periodSeconds: 2, failureThreshold: 60 }
          readinessProbe: { grpc: { port: 50052 }, periodSeconds: 5, timeoutSeconds: 3 }
          livenessProbe: { grpc: { port: 50052 }, periodSeconds: 20, timeoutSeconds: 10 }
          lifecycle:
            # Lets the gateway notice that the pod is going before it stops listening.
            preStop: { exec: { command: [sleep, "8"] } }
          resources:
            requests: { cpu: 500m, memory: 1Gi }
            limits: { cpu: "2", memory: 4Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: bedset
spec:
  # Headless, so that the gateway balances calls and not connections.
  clusterIP: None
  ports:
    - { name: grpc, port: 50051, targetPort: grpc, appProtocol: grpc }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: bedset
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: bedset }
  minReplicas: 1
  maxReplicas: 6
  metrics:
    - type: Resource
      resource: { name: cpu, target: { type: Utilization, averageUtilization: 150 } }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: bedset
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {}

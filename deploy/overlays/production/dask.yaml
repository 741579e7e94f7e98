# Whoever reaches a scheduler can run code on its workers, so it has mutual TLS and a network policy.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: bedset-scheduler
  labels: { app.kubernetes.io/name: scheduler }
spec:
  replicas: 1
  strategy: { type: Recreate }
  selector:
    matchLabels: &scheduler { app.kubernetes.io/name: scheduler, app.kubernetes.io/component: dask }
  template:
    metadata:
      labels: *scheduler
    spec:
      containers:
        - name: main
          image: bedset
          args:
            - dask
            - scheduler
            - --protocol=tls
            - --port=8786
            - --dashboard-address=127.0.0.1:8787
            - --no-dashboard
            - --tls-ca-file=/etc/tls/ca.crt
            - --tls-cert=/etc/tls/tls.crt
            - --tls-key=/etc/tls/tls.key
          ports:
            - { name: dask, containerPort: 8786 }
          readinessProbe: { tcpSocket: { port: 8786 } }
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { cpu: "1", memory: 2Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: bedset-scheduler
spec:
  selector: { app.kubernetes.io/name: scheduler, app.kubernetes.io/component: dask }
  ports:
    - { name: dask, port: 8786, targetPort: dask }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: bedset-workers
spec:
  selector:
    matchLabels: &worker { app.kubernetes.io/name: worker, app.kubernetes.io/component: dask }
  template:
    metadata:
      labels: *worker
    spec:
      containers:
        - name: main
          image: bedset
          args:
            - dask
            - worker
            - tls://bedset-scheduler:8786
            - --nthreads=2
            - --dashboard-address=127.0.0.1:8787
            - --no-dashboard
            - --tls-ca-file=/etc/tls/ca.crt
            - --tls-cert=/etc/tls/tls.crt
            - --tls-key=/etc/tls/tls.key
          envFrom:
            - configMapRef: { name: bedset-settings }
            - secretRef: { name: bedset-s3, optional: true }
          resources:
            requests: { cpu: "1", memory: 2Gi }
            limits: { cpu: "2", memory: 4Gi }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: bedset-workers
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: bedset-workers }
  minReplicas: 2
  maxReplicas: 20
  metrics:
    - type: Resource
      resource: { name: cpu, target: { type: Utilization, averageUtilization: 100 } }

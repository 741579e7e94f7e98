apiVersion: apps/v1
kind: Deployment
metadata:
  name: bedset-s3
spec:
  replicas: 1
  strategy: { type: Recreate }
  selector:
    matchLabels: &s3 { app.kubernetes.io/name: s3, app.kubernetes.io/component: s3 }
  template:
    metadata:
      labels: *s3
    spec:
      containers:
        - name: main
          image: chrislusf/seaweedfs:4.48
          command: [weed]
          args:
            - mini
            - -dir=/data
            - -bucket=bedset
            - -s3.port=8333
            - -ip=127.0.0.1
            - -ip.bind=0.0.0.0
            - -master.telemetry=false
            - -admin.ui=false
            - -webdav=false
            - -s3.port.iceberg=0
            - -s3.port.lance=0
            - -s3.iam=false
          env:
            - name: AWS_ACCESS_KEY_ID
              valueFrom: { secretKeyRef: { name: bedset-s3, key: BEDSET_S3_ACCESS_KEY } }
            - name: AWS_SECRET_ACCESS_KEY
              valueFrom: { secretKeyRef: { name: bedset-s3, key: BEDSET_S3_SECRET_KEY } }
            - { name: AWS_EC2_METADATA_DISABLED, value: "true" }
          ports:
            - { name: s3, containerPort: 8333 }
          readinessProbe: { tcpSocket: { port: 8333 } }
          resources:
            requests: { cpu: 100m, memory: 256Mi }
            limits: { cpu: "1", memory: 2Gi }
          volumeMounts:
            - { name: data, mountPath: /data }
      volumes:
        - { name: data, persistentVolumeClaim: { claimName: bedset-s3 } }
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: bedset-s3
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: { storage: 20Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: bedset-s3
spec:
  selector: { app.kubernetes.io/name: s3, app.kubernetes.io/component: s3 }
  ports:
    - { name: s3, port: 8333, targetPort: s3 }
---
# The S3 port alone: the server's other ports have no authentication.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: bedset-s3
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/component: s3 }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/component: service }
      ports: [{ port: 8333 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: bedset-outbound
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/component: service }
  policyTypes: [Egress]
  egress:
    - to:
        - podSelector:
            matchLabels: { app.kubernetes.io/component: s3 }
      ports: [{ port: 8333 }]

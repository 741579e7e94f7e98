apiVersion: apps/v1
kind: Deployment
metadata:
  name: bedset-gateway
spec:
  replicas: 2
  template:
    spec:
      containers:
        - name: main
          image: envoyproxy/envoy:v1.40.2
          args: [--config-path, /etc/gateway/envoy.yaml, --concurrency, "2", --disable-hot-restart]
          ports:
            - { name: grpc, containerPort: 50050 }
          readinessProbe: { tcpSocket: { port: 50050 } }
          resources:
            requests: { cpu: 100m, memory: 64Mi }
            limits: { cpu: "1", memory: 512Mi }
          volumeMounts:
            - { name: routes, mountPath: /etc/gateway, readOnly: true }
      volumes:
        - { name: routes, configMap: { name: bedset-gateway } }
---
apiVersion: v1
kind: Service
metadata:
  name: bedset-gateway
spec:
  ports:
    - { name: grpc, port: 50050, targetPort: grpc, appProtocol: grpc }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: bedset-gateway
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {}

apiVersion: apps/v1
kind: Deployment
metadata:
  name: bedset-gateway
spec:
  replicas: 2
  template:
    spec:
      terminationGracePeriodSeconds: 45
      containers:
        - name: main
          image: envoyproxy/envoy:v1.40.2
          args:
            - --config-path
            - /etc/gateway/envoy.yaml
            - --concurrency
            - "2"
            - --disable-hot-restart
            - --drain-strategy
            - immediate
          ports:
            - { name: grpc, containerPort: 50050 }
          readinessProbe: { tcpSocket: { port: 50050 } }
          lifecycle:
            # Envoy stops at once on SIGTERM, so first it sends callers elsewhere and ends its calls.
            preStop:
              exec:
                command:
                  - bash
                  - -c
                  - >-
                    exec 3<>/dev/tcp/127.0.0.1/9901;
                    printf 'POST /drain_listeners?graceful HTTP/1.1\r\nHost: admin\r\n\r\n' >&3;
                    sleep 40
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

# An external S3 bucket, TLS everywhere, tokens and Dask. docs/deployment.md lists the secrets.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: bedset
resources: [../../base, dask.yaml, network-policies.yaml]
# Add ../../web-identity to reach the store without keys.
components: [../../hardening]
images:
  - { name: bedset, newTag: 0.1.0 }
configMapGenerator:
  - name: bedset-settings
    behavior: merge
    literals:
      - BEDSET_STORE=s3://bedset/store
      - BEDSET_S3_ENDPOINT=https://s3.example.com
      - BEDSET_SECRETS_FOLDER=/etc/store
      - BEDSET_TLS_CERT=/etc/tls/tls.crt
      - BEDSET_TLS_KEY=/etc/tls/tls.key
      - BEDSET_TLS_CLIENT_CA=/etc/tls/ca.crt
      - BEDSET_PEERS_NAME=bedset-internal
      - BEDSET_TOKENS_FILE=/etc/tokens/tokens.toml
      - BEDSET_DASK_SCHEDULER=tls://bedset-scheduler:8786
      - BEDSET_DASK_TLS_CA=/etc/tls/ca.crt
      - BEDSET_DASK_TLS_CERT=/etc/tls/tls.crt
      - BEDSET_DASK_TLS_KEY=/etc/tls/tls.key
  - name: bedset-gateway
    behavior: replace
    files: [envoy.yaml, certificates/public.yaml, certificates/internal.yaml, certificates/authority.yaml]
patches:
  # The ports of the store, its token service and the OIDC issuer. Narrow this to their addresses.
  - target: { kind: NetworkPolicy, name: bedset-outbound }
    patch: |-
      - op: add
        path: /spec/egress/-
        value: { ports: [{ port: 443 }] }
  - target: { kind: Deployment }
    patch: |-
      - op: add
        path: /spec/template/spec/volumes/-
        value: { name: tls, secret: { secretName: bedset-tls } }
      - op: add
        path: /spec/template/spec/containers/0/volumeMounts/-
        value: { name: tls, mountPath: /etc/tls, readOnly: true }
  - target: { kind: Deployment, labelSelector: app.kubernetes.io/component=service }
    patch: |-
      - op: add
        path: /spec/template/spec/volumes/-
        value: { name: tokens, secret: { secretName: bedset-tokens } }
      - op: add
        path: /spec/template/spec/containers/0/volumeMounts/-
        value: { name: tokens, mountPath: /etc/tokens, readOnly: true }
  - target: { kind: Deployment, labelSelector: "app.kubernetes.io/name notin (gateway, scheduler, viewer)" }
    patch: |-
      - op: add
        path: /spec/template/spec/volumes/-
        value: { name: store, secret: { secretName: bedset-s3, optional: true } }
      - op: add
        path: /spec/template/spec/containers/0/volumeMounts/-
        value: { name: store, mountPath: /etc/store, readOnly: true }
  - target: { kind: Deployment, name: bedset-gateway }
    patch: |-
      - op: add
        path: /spec/template/spec/volumes/-
        value: { name: public-tls, secret: { secretName: bedset-public-tls } }
      - op: add
        path: /spec/template/spec/containers/0/volumeMounts/-
        value: { name: public-tls, mountPath: /etc/public-tls, readOnly: true }
  - target: { kind: Service, name: bedset-gateway }
    patch: |-
      - { op: add, path: /spec/type, value: LoadBalancer }
      - { op: replace, path: /spec/ports/0/port, value: 443 }
      - { op: remove, path: /spec/ports/0/appProtocol }
  - target: { kind: HorizontalPodAutoscaler }
    patch: |-
      - { op: replace, path: /spec/minReplicas, value: 2 }

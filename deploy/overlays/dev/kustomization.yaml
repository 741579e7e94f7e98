# For trials: a bundled S3 server, with no TLS and no tokens. Reach it with kubectl port-forward.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: bedset-dev
resources: [../../base, s3.yaml]
components: [../../hardening]
images:
  - { name: bedset, newTag: 0.1.0 }
configMapGenerator:
  - name: bedset-settings
    behavior: merge
    literals:
      - BEDSET_STORE=s3://bedset/store
      - BEDSET_S3_ENDPOINT=http://bedset-s3:8333
      - BEDSET_ALLOW_ANONYMOUS=true

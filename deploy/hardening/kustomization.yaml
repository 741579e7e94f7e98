# What every pod of an overlay gets: its label, no privileges, and a read-only root.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
labels:
  - pairs: { app.kubernetes.io/part-of: bedset }
    includeTemplates: true
patches:
  - target: { kind: Deployment }
    patch: |-
      apiVersion: apps/v1
      kind: Deployment
      metadata:
        name: any
      spec:
        template:
          spec:
            automountServiceAccountToken: false
            # These would set BEDSET_* variables of their own.
            enableServiceLinks: false
            securityContext:
              runAsNonRoot: true
              runAsUser: 10001
              runAsGroup: 10001
              fsGroup: 10001
              seccompProfile: { type: RuntimeDefault }
            containers:
              - name: main
                securityContext:
                  allowPrivilegeEscalation: false
                  readOnlyRootFilesystem: true
                  capabilities: { drop: [ALL] }
                volumeMounts:
                  - { name: scratch, mountPath: /tmp }
            volumes:
              # Uploads are spooled here until they have been checked.
              - { name: scratch, emptyDir: {} }

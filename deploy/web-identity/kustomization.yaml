# Gives each pod that opens the store a token of the service account "bedset", for BEDSET_S3_ROLE.
# For BEDSET_AZURE_CLIENT_ID, the audience is api://AzureADTokenExchange.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources: [account.yaml]
patches:
  - target: { kind: Deployment, labelSelector: "app.kubernetes.io/name notin (gateway, scheduler, viewer, s3)" }
    patch: |-
      apiVersion: apps/v1
      kind: Deployment
      metadata:
        name: any
      spec:
        template:
          spec:
            serviceAccountName: bedset
            containers:
              - name: main
                env:
                  - { name: BEDSET_IDENTITY_FILE, value: /etc/identity/token }
                volumeMounts:
                  - { name: identity, mountPath: /etc/identity, readOnly: true }
            volumes:
              - name: identity
                projected:
                  sources:
                    - serviceAccountToken: { path: token, audience: sts.amazonaws.com }

# Envoy reads these files again when Kubernetes changes the secret.
resources:
  - "@type": type.googleapis.com/envoy.extensions.transport_sockets.tls.v3.Secret
    name: authority
    validation_context:
      trusted_ca: { filename: /etc/tls/ca.crt }
      watched_directory: { path: /etc/tls }
      match_typed_subject_alt_names:
        - { san_type: DNS, matcher: { exact: bedset-internal } }

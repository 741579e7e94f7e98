# Envoy reads these files again when Kubernetes changes the secret.
resources:
  - "@type": type.googleapis.com/envoy.extensions.transport_sockets.tls.v3.Secret
    name: internal
    tls_certificate:
      certificate_chain: { filename: /etc/tls/tls.crt }
      private_key: { filename: /etc/tls/tls.key }
      watched_directory: { path: /etc/tls }

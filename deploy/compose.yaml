# For trials on one machine, with no TLS and no tokens: only loopback ports are published.
#   BEDSET_S3_SECRET_KEY=any-long-word docker compose -f deploy/compose.yaml up --build
#   bedset demo --endpoint localhost:50050
name: bedset

x-bedset: &bedset
  image: bedset:0.1.0
  pull_policy: never
  read_only: true
  volumes: [/tmp]
  cap_drop: [ALL]
  restart: on-failure
  stop_grace_period: 30s
  depends_on: [bedset-s3]
  environment:
    BEDSET_HOST: 0.0.0.0
    BEDSET_PORT: "50051"
    BEDSET_METRICS_PORT: "9100"
    BEDSET_ALLOW_ANONYMOUS: "true"
    BEDSET_STORE: s3://bedset/store
    BEDSET_S3_ENDPOINT: http://bedset-s3:8333
    BEDSET_S3_ACCESS_KEY: bedset
    BEDSET_S3_SECRET_KEY: &secret ${BEDSET_S3_SECRET_KEY:?choose a secret for the bundled S3 server}
    BEDSET_PEERS: bedset-gateway:50050
    BEDSET_DASK_SCHEDULER: tcp://bedset-scheduler:8786

services:
  bedset-ingest:
    <<: *bedset
    build: { context: .., dockerfile: deploy/Dockerfile }
    command: bedset serve ingest
  bedset-conditioning: { <<: *bedset, command: bedset serve conditioning }
  bedset-facies: { <<: *bedset, command: bedset serve facies }
  bedset-petrophysics: { <<: *bedset, command: bedset serve petrophysics }
  bedset-mapping: { <<: *bedset, command: bedset serve mapping }
  bedset-seismic: { <<: *bedset, command: bedset serve seismic }
  bedset-study: { <<: *bedset, command: bedset serve study }
  bedset-viewer: { <<: *bedset, command: bedset serve viewer --port 8417 }

  bedset-scheduler: { <<: *bedset, command: dask scheduler --port 8786 --no-dashboard }
  bedset-workers:
    <<: *bedset
    command: dask worker tcp://bedset-scheduler:8786 --nthreads 2 --no-dashboard
    deploy: { replicas: 2 }

  bedset-gateway:
    image: envoyproxy/envoy:v1.40.2
    volumes: [./base/gateway/envoy.yaml:/etc/envoy/envoy.yaml:ro]
    ports: ["127.0.0.1:50050:50050"]

  bedset-s3:
    image: chrislusf/seaweedfs:4.48
    entrypoint: weed
    command: >-
      mini -dir=/data -bucket=bedset -s3.port=8333 -ip=127.0.0.1 -ip.bind=0.0.0.0
      -master.telemetry=false -admin.ui=false -webdav=false -s3.port.iceberg=0 -s3.port.lance=0
      -s3.iam=false
    environment:
      AWS_ACCESS_KEY_ID: bedset
      AWS_SECRET_ACCESS_KEY: *secret
      AWS_EC2_METADATA_DISABLED: "true"
    volumes: [store:/data]

  prometheus:
    image: prom/prometheus:v3.5.0
    command: --config.file=/etc/bedset/prometheus.yaml
    volumes: [./monitoring:/etc/bedset:ro]
    ports: ["127.0.0.1:9090:9090"]

volumes:
  store:

# The one entry point: it routes each call by its gRPC service.
admin:
  # For the pod's own hook, which starts the drain.
  address: { socket_address: { address: 127.0.0.1, port_value: 9901 } }
static_resources:
  listeners:
    - address: { socket_address: { address: 0.0.0.0, port_value: 50050 } }
      filter_chains:
        - filters:
            - name: envoy.filters.network.http_connection_manager
              typed_config:
                "@type": type.googleapis.com/envoy.extensions.filters.network.http_connection_manager.v3.HttpConnectionManager
                stat_prefix: bedset
                # A large upload is silent while it is being checked.
                stream_idle_timeout: 3600s
                http2_protocol_options: &pinging
                  connection_keepalive: { interval: 30s, timeout: 20s }
                route_config:
                  virtual_hosts:
                    - name: bedset
                      domains: ["*"]
                      # By this key a server knows a repeat, so any call may go to another replica.
                      request_headers_to_add:
                        - header: { key: idempotency-key, value: "%UNIQUE_ID%" }
                          append_action: ADD_IF_ABSENT
                      retry_policy:
                        retry_on: connect-failure,refused-stream,reset,unavailable
                        num_retries: 2
                        host_selection_retry_max_attempts: 5
                        retry_host_predicate:
                          - name: envoy.retry_host_predicates.previous_hosts
                            typed_config:
                              "@type": type.googleapis.com/envoy.extensions.retry.host.previous_hosts.v3.PreviousHostsPredicate
                      routes:
                        - match: { prefix: /bedset.v1.ConditioningService/ }
                          route: { cluster: conditioning, timeout: 0s }
                        - match: { prefix: /bedset.v1.FaciesService/ }
                          route: { cluster: facies, timeout: 0s }
                        - match: { prefix: /bedset.v1.PetrophysicsService/ }
                          route: { cluster: petrophysics, timeout: 0s }
                        - match: { prefix: /bedset.v1.MappingService/ }
                          route: { cluster: mapping, timeout: 0s }
                        - match: { prefix: /bedset.v1.SeismicService/ }
                          route: { cluster: seismic, timeout: 0s }
                        - match: { prefix: /bedset.v1.StudyService/ }
                          route: { cluster: study, timeout: 0s }
                        - match: { prefix: /viewer/ }
                          route:
                            cluster: viewer
                            prefix_rewrite: /
                            timeout: 0s
                            retry_policy: { retry_on: connect-failure }
                        - match: { safe_regex: { regex: "/(viewer)?" } }
                          redirect: { path_redirect: /viewer/, response_code: FOUND }
                        # Ingest, the catalog, health, reflection, and operations, which any server answers.
                        - match: { prefix: / }
                          route: { cluster: ingest, timeout: 0s }
                http_filters:
                  - name: envoy.filters.http.router
                    typed_config:
                      "@type": type.googleapis.com/envoy.extensions.filters.http.router.v3.Router
  clusters:
    - name: ingest
      type: STRICT_DNS
      health_checks: &checks
        - grpc_health_check: {}
          interval: 2s
          no_traffic_interval: 2s
          timeout: 5s
          unhealthy_threshold: 2
          healthy_threshold: 1
      # Calls go to unhealthy replicas only when there are no others.
      common_lb_config: &balance { healthy_panic_threshold: { value: 1 } }
      ignore_health_on_host_removal: true
      typed_extension_protocol_options: &http2
        envoy.extensions.upstreams.http.v3.HttpProtocolOptions:
          "@type": type.googleapis.com/envoy.extensions.upstreams.http.v3.HttpProtocolOptions
          explicit_http_config: { http2_protocol_options: *pinging }
      load_assignment:
        cluster_name: ingest
        endpoints:
          - lb_endpoints:
              - endpoint: { address: { socket_address: { address: bedset-ingest, port_value: 50051 } } }
    - name: conditioning
      type: STRICT_DNS
      health_checks: *checks
      common_lb_config: *balance
      ignore_health_on_host_removal: true
      typed_extension_protocol_options: *http2
      load_assignment:
        cluster_name: conditioning
        endpoints:
          - lb_endpoints:
              - endpoint: { address: { socket_address: { address: bedset-conditioning, port_value: 50051 } } }
    - name: facies
      type: STRICT_DNS
      health_checks: *checks
      common_lb_config: *balance
      ignore_health_on_host_removal: true
      typed_extension_protocol_options: *http2
      load_assignment:
        cluster_name: facies
        endpoints:
          - lb_endpoints:
              - endpoint: { address: { socket_address: { address: bedset-facies, port_value: 50051 } } }
    - name: petrophysics
      type: STRICT_DNS
      health_checks: *checks
      common_lb_config: *balance
      ignore_health_on_host_removal: true
      typed_extension_protocol_options: *http2
      load_assignment:
        cluster_name: petrophysics
        endpoints:
          - lb_endpoints:
              - endpoint: { address: { socket_address: { address: bedset-petrophysics, port_value: 50051 } } }
    - name: mapping
      type: STRICT_DNS
      health_checks: *checks
      common_lb_config: *balance
      ignore_health_on_host_removal: true
      typed_extension_protocol_options: *http2
      load_assignment:
        cluster_name: mapping
        endpoints:
          - lb_endpoints:
              - endpoint: { address: { socket_address: { address: bedset-mapping, port_value: 50051 } } }
    - name: seismic
      type: STRICT_DNS
      health_checks: *checks
      common_lb_config: *balance
      ignore_health_on_host_removal: true
      typed_extension_protocol_options: *http2
      load_assignment:
        cluster_name: seismic
        endpoints:
          - lb_endpoints:
              - endpoint: { address: { socket_address: { address: bedset-seismic, port_value: 50051 } } }
    - name: study
      type: STRICT_DNS
      health_checks: *checks
      common_lb_config: *balance
      ignore_health_on_host_removal: true
      typed_extension_protocol_options: *http2
      load_assignment:
        cluster_name: study
        endpoints:
          - lb_endpoints:
              - endpoint: { address: { socket_address: { address: bedset-study, port_value: 50051 } } }
    - name: viewer
      type: STRICT_DNS
      load_assignment:
        cluster_name: viewer
        endpoints:
          - lb_endpoints:
              - endpoint: { address: { socket_address: { address: bedset-viewer, port_value: 8417 } } }

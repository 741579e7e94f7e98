"""One gRPC server for any set of servicers, with health, reflection, metrics and draining."""

import ipaddress
import ssl
import tempfile
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

import grpc
import prometheus_client
from grpc_health.v1 import health, health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection

from bedset.core.errors import InvalidInput
from bedset.store.catalog import Store
from bedset_services.runtime.calls.access import Gate
from bedset_services.runtime.calls.interceptor import Interceptor
from bedset_services.runtime.calls.logs import log_event
from bedset_services.runtime.host.memory import keep_freed_memory
from bedset_services.runtime.host.reloading import Reloaded
from bedset_services.runtime.host.scratch import sweep_scratch
from bedset_services.runtime.host.settings import Settings
from bedset_services.runtime.host.storage import open_store
from bedset_services.runtime.operations.running import Operations
from bedset_services.runtime.operations.takeover import Watch
from bedset_services.runtime.operations_service import OperationsServicer
from bedset_services.runtime.servicer import Servicer, work_of
from bedset_services.runtime.tasks.executors import Executor, ThreadExecutor

# Threads beyond the limit on calls, so that refusals and health checks never queue behind work.
_SPARE_THREADS = 8
_ONE_SERVER_A_PORT = ("grpc.so_reuseport", 0)


class Server:
    """Listens from the moment it is made; ``port`` is where."""

    def __init__(
        self, servicers: Sequence[type[Servicer]], settings: Settings, owner_token: str = ""
    ) -> None:
        self._settings = settings
        check_exposure(settings)
        sweep_scratch()
        keep_freed_memory()
        store = open_store(settings)
        gate = Gate(settings, store.backend, owner_token)
        self._executor = _executor(store, settings)
        self._operations = Operations(
            store, self._executor, settings, partial(work_of, store, settings)
        )
        self._health = health.HealthServicer()
        self._server = grpc.server(
            ThreadPoolExecutor(settings.max_calls + _SPARE_THREADS, thread_name_prefix="call"),
            interceptors=[Interceptor(gate, store.backend, settings.max_calls)],
            options=[
                _ONE_SERVER_A_PORT,
                ("grpc.max_receive_message_length", settings.max_request_bytes),
                # Makes clients look the service up again, and so find new replicas.
                ("grpc.max_connection_age_ms", 300_000),
                ("grpc.keepalive_time_ms", int(settings.keepalive_s * 1000)),
                ("grpc.http2.max_pings_without_data", 0),
                # A client may ping at any pace that is sane, with or without a call.
                ("grpc.http2.min_ping_interval_without_data_ms", 1000),
                ("grpc.keepalive_permit_without_calls", 1),
                # A token that lists a person's groups can pass the usual 8 kB.
                ("grpc.max_metadata_size", 64 << 10),
            ],
        )
        self.port = _listen(self._server, settings.host, settings.port, _credentials(settings))
        self._scratch = ExitStack()
        if not settings.peers and any(k.descriptor.name == "StudyService" for k in servicers):
            settings = settings.model_copy(update={"peers": self._own_address()})
        by_service = {}
        kinds: list[type[Servicer]] = [*servicers, OperationsServicer]
        for kind in kinds:
            by_service[kind.descriptor.name] = servicer = kind(store, self._operations, settings)
            kind.register(servicer, self._server)
            self._health.set(kind.descriptor.full_name, health_pb2.HealthCheckResponse.SERVING)
        health_pb2_grpc.add_HealthServicer_to_server(self._health, self._server)
        names = [servicer.descriptor.full_name for servicer in by_service.values()]
        reflection.enable_server_reflection([*names, health.SERVICE_NAME], self._server)
        self._server.start()
        self._watch = Watch(self._operations, by_service, settings.lease_s)
        self._probes: grpc.Server | None = None

    def join_deployment(self) -> None:
        """Answer probes, offer metrics, and take over the operations of replicas that die."""
        settings, ports = self._settings, {"port": self.port}
        if settings.health_port is not None:
            self._probes = grpc.server(ThreadPoolExecutor(4), options=[_ONE_SERVER_A_PORT])
            health_pb2_grpc.add_HealthServicer_to_server(self._health, self._probes)
            ports["health_port"] = _listen(self._probes, settings.host, settings.health_port, None)
            self._probes.start()
        if settings.metrics_port is not None:
            try:
                http, _ = prometheus_client.start_http_server(settings.metrics_port, settings.host)
            except OSError as error:
                raise InvalidInput(f"BEDSET_METRICS_PORT: {error.strerror}.") from error
            ports["metrics_port"] = http.server_port
        self._watch.start()
        log_event("serving", host=settings.host, **ports)

    def stop(self, drain_s: float = 0.0) -> None:
        """Take no new calls, and give those in hand and running operations time to finish."""
        until = time.monotonic() + drain_s
        self._watch.stop()
        self._operations.is_draining = True
        self._health.enter_graceful_shutdown()
        self._server.stop(drain_s).wait()
        self._operations.drain(until - time.monotonic())
        self._operations.stop()
        self._executor.close()
        if self._probes:
            self._probes.stop(0).wait()
        self._scratch.close()

    def _own_address(self) -> str:
        """With TLS the server may not trust itself, so it listens in a private folder too."""
        if self._settings.tls_cert:
            folder = self._scratch.enter_context(tempfile.TemporaryDirectory(prefix="bedset-"))
            self._server.add_insecure_port(f"unix:{folder}/socket")
            return f"unix:{folder}/socket"
        host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(self._settings.host, self._settings.host)
        return _address(host, self.port)


def _executor(store: Store, settings: Settings) -> Executor:
    if not settings.dask_scheduler:
        return ThreadExecutor(store, settings)
    from bedset_services.runtime.tasks.dask_executor import DaskExecutor

    return DaskExecutor(settings)


def check_exposure(settings: Settings) -> None:
    try:
        loopback = settings.host == "localhost" or ipaddress.ip_address(settings.host).is_loopback
    except ValueError:
        loopback = False
    if not (loopback or settings.has_tokens or settings.allow_anonymous):
        raise InvalidInput(
            f"Refusing to listen on {settings.host} with no authentication. Set BEDSET_TOKENS_FILE "
            "or BEDSET_OIDC_ISSUER, or BEDSET_ALLOW_ANONYMOUS=true on a network that you trust."
        )


def _credentials(settings: Settings) -> grpc.ServerCredentials | None:
    if not (settings.tls_cert or settings.tls_key or settings.tls_client_ca):
        return None
    if not (settings.tls_cert and settings.tls_key):
        raise InvalidInput("TLS needs both BEDSET_TLS_CERT and BEDSET_TLS_KEY.")
    files = settings.tls_cert, settings.tls_key, settings.tls_client_ca
    present = Reloaded(partial(_certificates, *files), *files)
    return grpc.dynamic_ssl_server_credentials(present(), present, bool(settings.tls_client_ca))


def _certificates(cert: Path, key: Path, ca: Path | None) -> grpc.ServerCertificateConfiguration:
    pair, authority = (_pem(key), _pem(cert)), _pem(ca) if ca else None
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(cert, key, password="")
    except OSError:
        raise InvalidInput(f"{cert} and {key} are not a certificate and its key.") from None
    return grpc.ssl_server_certificate_configuration([pair], authority)


def _pem(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InvalidInput(f"{path}: {error.strerror}. Check the BEDSET_TLS_* settings.") from error


def _address(host: str, port: int) -> str:
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def _listen(server: grpc.Server, host: str, port: int, credentials: Any) -> int:
    address = _address(host, port)
    try:
        if credentials:
            return server.add_secure_port(address, credentials)
        return server.add_insecure_port(address)
    except RuntimeError as error:
        cause = "the port is taken" + (", or the certificate is invalid" if credentials else "")
        raise InvalidInput(f"Cannot listen on {address}: {cause}.") from error

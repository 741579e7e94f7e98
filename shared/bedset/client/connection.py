"""Channels to the services, with credentials, deadlines, safe retries and Bedset's own errors."""

import itertools
import os
import uuid
import zlib
from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import grpc
from google.protobuf import message_factory
from google.protobuf.descriptor import MethodDescriptor
from google.protobuf.message import Message

from bedset.client.retries import Retries
from bedset.client.tokens import Token
from bedset.core.errors import InvalidInput, Unavailable, suggestion
from bedset.wire.statuses import from_rpc_error

SERVICES = ("ingest", "conditioning", "facies", "petrophysics", "mapping", "seismic")
# The study service stands above the six, and a deployment may do without it.
SERVERS = (*SERVICES, "study")
# The header by which a server knows a repeat, and answers it as it did the first.
IDEMPOTENCY_KEY = "idempotency-key"
CALL_DEADLINE_S = 120.0
STREAM_DEADLINE_S = 6 * 3600.0
_OPTIONS = (
    ("grpc.service_config", '{"loadBalancingConfig": [{"round_robin": {}}]}'),
    ("grpc.max_receive_message_length", 256 << 20),
    ("grpc.initial_reconnect_backoff_ms", 200),
    ("grpc.max_reconnect_backoff_ms", 2000),
    ("grpc.enable_http_proxy", 0),
    ("grpc.use_local_subchannel_pool", 1),
    # Pings keep a silent call alive through a load balancer, and find a server that has hung.
    ("grpc.keepalive_time_ms", 30_000),
    ("grpc.keepalive_timeout_ms", 20_000),
    ("grpc.http2.ping_timeout_ms", 20_000),
    ("grpc.http2.max_pings_without_data", 0),
)


@dataclass(frozen=True)
class Credentials:
    """A bearer token, and for TLS the authority to trust and the certificate to show.

    ``server_name`` is the name in the servers' certificates, if it is not their address.
    """

    token: Token = ""
    tls: bool = False
    ca: str | Path = ""
    cert: str | Path = ""
    key: str | Path = ""
    server_name: str = ""

    def __repr__(self) -> str:
        return f"Credentials(tls={self.tls})"

    def channel(self, address: str) -> grpc.Channel:
        if not self.tls:
            return grpc.insecure_channel(address, _OPTIONS)
        try:
            pems = [Path(p).read_bytes() if p else None for p in (self.ca, self.key, self.cert)]
        except OSError as error:
            raise InvalidInput(f"{error.filename}: {error.strerror}.") from error
        named = [("grpc.ssl_target_name_override", self.server_name)] * bool(self.server_name)
        tls = grpc.ssl_channel_credentials(*pems)
        return grpc.secure_channel(address, tls, (*_OPTIONS, *named))


class Connection:
    """``patience_s`` is how long a call is retried once it has failed."""

    def __init__(self, endpoint: str, credentials: Credentials, patience_s: float) -> None:
        self._addresses = _addresses(endpoint)
        self._channels = {a: credentials.channel(a) for a in set(self._addresses.values())}
        self._token = credentials.token
        self._patience_s = patience_s

    def call(self, method: MethodDescriptor, request: Message, service: str = "") -> Any:
        """A call with one response. ``service`` picks the server, where all six have the call."""
        address, send = self._sender(method, service)
        retries = Retries(self._patience_s, self._token)
        while True:
            try:
                return _parser(method)(send(request, CALL_DEADLINE_S))
            except grpc.RpcError as failure:
                retries.bear(from_rpc_error(failure, address))

    def stream(
        self, method: MethodDescriptor, request: Message | Callable[[], Iterator[Message]]
    ) -> Iterator[Any]:
        """A call with many responses. If it breaks it is made again, and those seen are skipped.

        A stream of requests is given as a function, so that a retry can start it again. Its
        responses are held back until all have come, since a repeat's may differ.
        """
        address, send = self._sender(method, "")
        retries, parse = Retries(self._patience_s, self._token), _parser(method)
        seen: list[int] = []
        while True:
            replies = send(request() if callable(request) else request, STREAM_DEADLINE_S)
            try:
                if callable(request):
                    yield from map(parse, list(replies))
                    return
                if list(map(zlib.crc32, itertools.islice(replies, len(seen)))) != seen:
                    raise Unavailable("A read broke off, and what it read has changed. Try again.")
                for reply in replies:
                    seen.append(zlib.crc32(reply))
                    yield parse(reply)
                return
            except grpc.RpcError as failure:
                retries.bear(from_rpc_error(failure, address))
            finally:
                replies.cancel()

    def acting_for(self, token: str) -> "Connection":
        """The same channels, with another caller's token."""
        other = copy(self)
        other._token = token
        return other

    def reaches(self, service: str) -> bool:
        return service in self._addresses

    def close(self) -> None:
        for channel in self._channels.values():
            channel.close()

    def _sender(self, method: MethodDescriptor, service: str) -> tuple[str, Callable[..., Any]]:
        service = service or service_of(method)
        if service not in self._addresses:
            raise InvalidInput(f"The endpoint gives no address for the {service} service.")
        address = self._addresses[service]
        streams = (method.client_streaming, method.server_streaming)
        shape = "_".join("stream" if streaming else "unary" for streaming in streams)
        stub = getattr(self._channels[address], shape)(
            f"/{method.containing_service.full_name}/{method.name}",
            request_serializer=lambda message: message.SerializeToString(),
        )
        ids = [("x-request-id", uuid.uuid4().hex[:16]), (IDEMPOTENCY_KEY, uuid.uuid4().hex)]
        ids += [("traceparent", trace)] if (trace := os.environ.get("TRACEPARENT")) else []

        def send(request: object, limit_s: float) -> Any:
            token = self._token() if callable(self._token) else self._token
            bearer = [("authorization", f"Bearer {token}")] if token else []
            return stub(request, timeout=limit_s, metadata=[*ids, *bearer])

        return address, send


def _parser(method: MethodDescriptor) -> Callable[[bytes], Any]:
    return message_factory.GetMessageClass(method.output_type).FromString


def service_of(method: MethodDescriptor) -> str:
    """Which of the servers has a method."""
    name = method.containing_service.name.removesuffix("Service").lower()
    return "ingest" if name == "catalog" else name


def _addresses(endpoint: str) -> dict[str, str]:
    """From "host:port", or "ingest=host:port,facies=host:port", where a bare one is the rest."""
    addresses: dict[str, str] = {}
    for entry in endpoint.split(","):
        service, _, address = entry.strip().rpartition("=")
        if service and service not in SERVERS:
            raise InvalidInput(f"There is no service '{service}'. {suggestion(service, SERVERS)}")
        if not address:
            raise InvalidInput("An endpoint is host:port, or service=host:port for each service.")
        if service:
            addresses[service] = address
        else:
            addresses = dict.fromkeys(SERVERS, address) | addresses
    return addresses

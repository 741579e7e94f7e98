"""Channels to the services, with credentials, deadlines, safe retries and Bedset's own errors."""

import itertools
import os
import random
import time
import uuid
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import grpc
from google.protobuf import message_factory
from google.protobuf.descriptor import MethodDescriptor
from google.protobuf.descriptor_pb2 import MethodOptions
from google.protobuf.message import Message

from bedset.core.errors import InvalidInput, Overloaded, Unavailable, suggestion
from bedset.wire.statuses import from_rpc_error

R = TypeVar("R")

SERVICES = ("ingest", "conditioning", "facies", "petrophysics", "mapping", "seismic")
# The study service stands above the six, and a deployment may do without it.
SERVERS = (*SERVICES, "study")
CALL_DEADLINE_S = 120.0
STREAM_DEADLINE_S = 6 * 3600.0
_OPTIONS = (
    ("grpc.service_config", '{"loadBalancingConfig": [{"round_robin": {}}]}'),
    ("grpc.max_receive_message_length", 256 << 20),
    ("grpc.initial_reconnect_backoff_ms", 200),
    ("grpc.max_reconnect_backoff_ms", 2000),
    ("grpc.enable_http_proxy", 0),
    ("grpc.use_local_subchannel_pool", 1),
)


@dataclass(frozen=True)
class Credentials:
    """A bearer token, and for TLS the authority to trust and the certificate to show.

    ``server_name`` is the name in the servers' certificates, if it is not their address.
    """

    token: str = ""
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
    """``patience_s`` is how long a call that is safe to repeat is retried."""

    def __init__(self, endpoint: str, credentials: Credentials, patience_s: float) -> None:
        self._addresses = _addresses(endpoint)
        self._channels = {a: credentials.channel(a) for a in set(self._addresses.values())}
        self._token = credentials.token
        self._patience_s = patience_s

    def call(self, method: MethodDescriptor, request: Message, service: str = "") -> Any:
        """A call with one response. ``service`` picks the server, where all six have the call."""
        address, send = self._sender(method, service)
        return self._retrying(method, address, lambda: send(request, CALL_DEADLINE_S))

    def stream(
        self, method: MethodDescriptor, request: Message | Callable[[], Iterator[Message]]
    ) -> Iterator[Any]:
        """A call with many responses, retried only until the first has come.

        A stream of requests is given as a function, so that a retry can start it again.
        """
        address, send = self._sender(method, "")

        def begin() -> tuple[Any, list[Any]]:
            replies = send(request() if callable(request) else request, STREAM_DEADLINE_S)
            return replies, list(itertools.islice(replies, 1))

        replies, first = self._retrying(method, address, begin)
        try:
            yield from itertools.chain(first, replies)
        except grpc.RpcError as error:
            raise from_rpc_error(error, address) from None
        finally:
            replies.cancel()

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
            response_deserializer=message_factory.GetMessageClass(method.output_type).FromString,
        )
        headers = [("x-request-id", uuid.uuid4().hex[:16])]
        headers += [("authorization", f"Bearer {self._token}")] if self._token else []
        headers += [("traceparent", trace)] if (trace := os.environ.get("TRACEPARENT")) else []
        return address, lambda request, limit: stub(request, timeout=limit, metadata=headers)

    def _retrying(self, method: MethodDescriptor, address: str, send: Callable[[], R]) -> R:
        repeatable = method.GetOptions().idempotency_level != MethodOptions.IDEMPOTENCY_UNKNOWN
        repeatable |= method.containing_service.name == "Operations"
        safe = (Overloaded, Unavailable) if repeatable else (Overloaded,)
        until, pause = time.monotonic() + self._patience_s, 0.05
        while True:
            try:
                return send()
            except grpc.RpcError as failure:
                error = from_rpc_error(failure, address)
            if not isinstance(error, safe) or time.monotonic() + pause > until:
                raise error
            time.sleep(pause * random.uniform(0.5, 1))
            pause = min(pause * 2, 2.0)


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

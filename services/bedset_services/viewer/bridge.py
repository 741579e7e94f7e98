"""Every call of the contracts as JSON. All that it knows of them is in their descriptors."""

import pkgutil
from collections.abc import Iterable
from functools import cache
from importlib import import_module
from typing import Any

from google.longrunning import operations_pb2
from google.protobuf import json_format, message_factory
from google.protobuf.descriptor import MethodDescriptor
from google.protobuf.message import Message

from bedset import v1
from bedset.client.connection import Connection
from bedset.core.errors import InvalidInput, Unimplemented, suggestion


@cache
def methods() -> dict[str, MethodDescriptor]:
    """By the names that gRPC gives them, such as "bedset.v1.CatalogService/ListWells"."""
    names = (module.name for module in pkgutil.iter_modules(v1.__path__))
    modules = [import_module(f"{v1.__name__}.{name}") for name in names if name.endswith("_pb2")]
    return {
        f"{service.full_name}/{method.name}": method
        for module in (*modules, operations_pb2)
        for service in module.DESCRIPTOR.services_by_name.values()
        for method in service.methods
    }


def call(connection: Connection, name: str, body: Any) -> Iterable[Message]:
    """A stream of requests is given as a list."""
    method = methods().get(name)
    if method is None:
        raise Unimplemented(f"There is no call '{name}'. {suggestion(name, methods())}")
    if method.client_streaming:
        requests = [_request(method, one) for one in (body if isinstance(body, list) else [body])]
        return connection.stream(method, lambda: iter(requests))
    if method.server_streaming:
        return connection.stream(method, _request(method, body))
    # Any server answers for any operation.
    server = "ingest" if method.containing_service.name == "Operations" else ""
    return [connection.call(method, _request(method, body), server)]


def is_stream(name: str) -> bool:
    return name in methods() and methods()[name].server_streaming


def filled(message: Message, data: Any) -> Any:
    """The message, with what the JSON says."""
    if not isinstance(data, dict):
        raise InvalidInput(f"A {message.DESCRIPTOR.name} must be a JSON object.")
    try:
        return json_format.ParseDict(data, message)
    except json_format.ParseError as error:
        raise InvalidInput(str(error).splitlines()[0]) from error


def _request(method: MethodDescriptor, data: Any) -> Message:
    request: Message = filled(message_factory.GetMessageClass(method.input_type)(), data)
    return request

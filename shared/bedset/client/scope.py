"""Calls within one field: building requests, awaiting operations and noting receipts."""

import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, TypeVar

from google.longrunning import operations_pb2
from google.protobuf.descriptor import MethodDescriptor
from google.protobuf.message import Message

from bedset.client.connection import Connection, service_of
from bedset.client.display import displayable
from bedset.client.pinning import KeptPins
from bedset.client.progress import Advance, Shown, progress_bar
from bedset.client.staleness import watched
from bedset.core.errors import BedsetError, Cancelled, DeadlineExceeded
from bedset.core.names import slug
from bedset.v1.calls_pb2 import Progress, Receipt, Selection
from bedset.v1.catalog_pb2 import KeepPinsRequest
from bedset.wire.building import build
from bedset.wire.statuses import from_status

R = TypeVar("R", bound=Message)

Wells = str | Iterable[str]
Listener = Callable[[Message, Receipt], None]

_POLL_NS = 250_000_000


def warn_of_failures(request: Message, receipt: Receipt) -> None:
    for outcome in receipt.outcomes:
        if outcome.HasField("error"):
            warnings.warn(f"{outcome.label} failed: {outcome.error.message}", stacklevel=5)


def warn_of_waiting(waiting_for: str) -> None:
    if waiting_for:
        warnings.warn(f"The server is waiting for {waiting_for}.", stacklevel=5)


@dataclass
class Scope:
    """When ``pins`` is not None, calls see only the revisions that earlier ones here wrote.

    While ``reads`` is not None, each request of ``call`` and ``stream`` joins it, with the replies.
    ``held_up`` is told when an operation starts or stops waiting for something.
    """

    connection: Connection
    name: str
    progress: Shown
    timeout_s: float | None
    pins: dict[str, str] | None = None
    listener: Listener = warn_of_failures
    reads: list[tuple[Message, list[Message]]] | None = None
    held_up: Callable[[str], None] = warn_of_waiting
    kept_pins: KeptPins = field(default_factory=KeptPins)
    # One figure after another reads the same well, and what is pinned cannot change.
    _last_read: tuple[Message, list[Message]] | None = None

    def selection(self, wells: Wells = (), exclude_wells: Wells = ()) -> Selection:
        chosen = {"wells": wells, "exclude_wells": exclude_wells}
        return build(Selection, {"field": self.name, "revisions": self.pinned(), **chosen})

    @property
    def revisions(self) -> list[str]:
        return list((self.pins or {}).values())

    def pinned(self) -> list[str]:
        """``revisions``, as a request carries them."""

        def keep(revisions: list[str]) -> str:
            request = KeepPinsRequest(field=self.name, revisions=revisions)
            return str(self.connection.call(method_of(request), request).name)

        return self.kept_pins.shortened(self.revisions, keep)

    def resource(self, collection: str, text: str) -> str:
        """The reference of a resource given by its id, its name or its reference."""
        if not text.startswith("fields/"):
            title, at, revision = text.partition("@")
            text = f"{self.name}/{collection}/{slug(title)}{at}{revision}"
        return (self.pins or {}).get(text, text)

    def call(self, request: Message) -> Any:
        reply = self.connection.call(method_of(request), request)
        if self.reads is not None:
            self.reads.append((request, [reply]))
        return reply

    def stream(self, request: Message) -> Iterator[Any]:
        if self.reads is None:
            return watched(self.connection.stream(method_of(request), request))
        if not (self.pins and self._last_read and self._last_read[0] == request):
            replies = watched(self.connection.stream(method_of(request), request))
            self._last_read = request, list(replies)
        self.reads.append(self._last_read)
        return iter(self._last_read[1])

    def operate(
        self, title: str, request: type[Message], response: type[R], options: Mapping[str, Any]
    ) -> R:
        """Start an operation and await its response. ``wells`` and ``exclude_wells`` in the
        options make its selection; the others are its request's fields, as ``build`` reads them.
        """
        fields = dict(options)
        selection = self.selection(fields.pop("wells", ()), fields.pop("exclude_wells", ()))
        message = build(request, {"selection": selection, **fields})
        with progress_bar(title, self.progress) as advance:
            operation = self.wait(self.call(message), service_of(method_of(message)), advance)
        displayable(response)
        result: Any = response.FromString(operation.response.value)
        self.received(message, result.receipt)
        return result  # type: ignore[no-any-return]

    def wait(
        self,
        operation: operations_pb2.Operation,
        service: str,
        advance: Advance,
        at_step: Callable[[str], None] | None = None,
    ) -> operations_pb2.Operation:
        """The operation once it has succeeded. An interrupt or the time limit cancels it."""
        poll = operations_pb2.WaitOperationRequest(name=operation.name, timeout={"nanos": _POLL_NS})
        until = time.monotonic() + (self.timeout_s or float("inf"))
        waiting_for = ""
        try:
            while not operation.done:
                if time.monotonic() > until:
                    raise DeadlineExceeded(f"Cancelled after the limit of {self.timeout_s:g} s.")
                operation = self.connection.call(method_of(poll), poll, service)
                state = Progress.FromString(operation.metadata.value)
                if state.waiting_for != waiting_for:
                    self.held_up(waiting_for := state.waiting_for)
                if at_step:
                    at_step(state.step)
                advance(state.done, state.total)
        except (KeyboardInterrupt, DeadlineExceeded, Cancelled):
            cancel = operations_pb2.CancelOperationRequest(name=operation.name)
            with suppress(BedsetError):
                self.connection.call(method_of(cancel), cancel, service)
            raise
        if operation.HasField("error"):
            raise from_status(operation.error)
        return operation

    def received(self, request: Message, receipt: Receipt) -> None:
        if self.pins is not None:
            self.pins |= {pin.partition("@")[0]: pin for pin in receipt.resources}
        self.listener(request, receipt)


def method_of(request: Message | type[Message]) -> MethodDescriptor:
    """The RPC that takes this kind of request; each kind has one."""
    described: Any = request.DESCRIPTOR
    methods = (m for service in described.file.services_by_name.values() for m in service.methods)
    return next(method for method in methods if method.input_type is described)  # type: ignore[no-any-return]


class Calls:
    """The calls of one service, in one field."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope


def scope_of(calls: Calls) -> Scope:
    return calls._scope

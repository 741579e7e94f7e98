"""All that happens around a handler: load shedding, access, errors, logs and metrics."""

import itertools
import re
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial
from typing import Any

import grpc
from google.protobuf import descriptor_pool, message_factory
from google.protobuf.descriptor_pb2 import MethodOptions
from google.protobuf.message import Message
from grpc_status import rpc_status

from bedset.client.connection import IDEMPOTENCY_KEY
from bedset.core.cancellation import watching
from bedset.core.errors import Cancelled, InvalidInput, Overloaded
from bedset.core.names import field_id, field_of
from bedset.store.backend import Backend
from bedset.wire.statuses import to_status
from bedset_services.runtime.calls.access import READER, WRITER, Gate
from bedset_services.runtime.calls.current import Call, serving
from bedset_services.runtime.calls.logs import explained, log_event
from bedset_services.runtime.calls.repeats import once
from bedset_services.runtime.calls.shares import Shares
from bedset_services.runtime.host import metrics

# Probes and the contracts themselves are public.
_PUBLIC = ("/grpc.health.", "/grpc.reflection.")
_OPERATION_READS = {"GetOperation", "ListOperations", "WaitOperation"}
_FIELDLESS = "bedset.v1.ListFieldsRequest"
_TRACEPARENT = re.compile(r"[0-9a-f]{2}-([0-9a-f]{32})-[0-9a-f]{16}-[0-9a-f]{2}")
_REQUEST_ID = re.compile(r"[\w.-]{1,64}", re.ASCII)
_WRAPPERS: dict[tuple[bool, bool], tuple[str, Any]] = {
    (False, False): ("unary_unary", grpc.unary_unary_rpc_method_handler),
    (False, True): ("unary_stream", grpc.unary_stream_rpc_method_handler),
    (True, False): ("stream_unary", grpc.stream_unary_rpc_method_handler),
    (True, True): ("stream_stream", grpc.stream_stream_rpc_method_handler),
}


class Interceptor(grpc.ServerInterceptor):
    def __init__(self, gate: Gate, backend: Backend, max_calls: int) -> None:
        self._backend = backend
        self._gate = gate
        self._max_calls = max_calls
        self._places = threading.BoundedSemaphore(max_calls)
        self._shares = Shares(max_calls)

    def intercept_service(
        self, continuation: Callable[[grpc.HandlerCallDetails], Any], details: Any
    ) -> Any:
        handler = continuation(details)
        if handler is None or details.method.startswith(_PUBLIC):
            return handler
        attribute, wrap = _WRAPPERS[handler.request_streaming, handler.response_streaming]
        behaviour = getattr(handler, attribute)

        def single(request: Any, context: grpc.ServicerContext) -> Any:
            with self._around(details.method, context) as call:
                admitted = self._admitted(call, request)
                with self._share(call):
                    return self._answer(call, partial(behaviour, admitted, context))

        def streaming(request: Any, context: grpc.ServicerContext) -> Iterator[Any]:
            with self._around(details.method, context) as call:
                admitted = self._admitted(call, request)
                with self._share(call):
                    yield from behaviour(admitted, context)

        guarded = streaming if handler.response_streaming else single
        return wrap(guarded, handler.request_deserializer, handler.response_serializer)

    @contextmanager
    def _around(self, method: str, context: grpc.ServicerContext) -> Iterator[Call]:
        headers = {key: str(value) for key, value in context.invocation_metadata()}
        call, started, code = _call(method, headers), time.perf_counter(), "CANCELLED"

        def check() -> None:
            if not context.is_active():
                raise Cancelled("The caller has gone, or its deadline has passed.")

        with serving(call), watching(check):
            try:
                with self._place():
                    call.caller = self._gate.identify(headers.get("authorization", ""))
                    yield call
                code = "OK"
            except Exception as error:
                gone = isinstance(error, grpc.RpcError)
                failure = Cancelled("The caller has gone.") if gone else explained(error)
                code = failure.status
                context.abort_with_status(rpc_status.to_status(to_status(failure)))
            finally:
                seconds = time.perf_counter() - started
                metrics.CALLS.labels(*call.labels, code).inc()
                metrics.count_fault(code)
                metrics.CALL_SECONDS.labels(*call.labels).observe(seconds)
                log_event("call", code=code, seconds=round(seconds, 4))

    @contextmanager
    def _place(self) -> Iterator[None]:
        if not self._places.acquire(blocking=False):
            raise Overloaded(f"The server is serving its limit of {self._max_calls} calls.")
        try:
            with metrics.CALLS_RUNNING.track_inprogress():
                yield
        finally:
            self._places.release()

    def _answer(self, call: Call, handle: Callable[[], Any]) -> Any:
        """Operations know their own repeats, and most other calls are the same made twice."""
        method = _described(call.method)
        is_marked = method.GetOptions().idempotency_level != MethodOptions.IDEMPOTENCY_UNKNOWN
        if is_marked or "Operation" in method.name or method.output_type.name == "Operation":
            return handle()
        return once(self._backend, message_factory.GetMessageClass(method.output_type), handle)

    def _share(self, call: Call) -> AbstractContextManager[None]:
        return self._shares.place(call.field) if call.field else nullcontext()

    def _admitted(self, call: Call, request: Any) -> Any:
        """The request, once the caller is known to hold the role in the field that it names."""
        assert call.caller is not None
        role = required_role(call.method)
        call.caller.require(role, None)
        first = request if isinstance(request, Message) else next(request, None)
        if first is None:
            raise InvalidInput("The stream was empty.")
        call.request = first
        if first.DESCRIPTOR.full_name != _FIELDLESS:
            call.field = field_of(_place_named(first))
            call.caller.require(role, call.field)
        return request if first is request else itertools.chain([first], request)


def required_role(method: str) -> str:
    """Readers may make the calls that the contracts mark as free of side effects."""
    described = _described(method)
    harmless = described.GetOptions().idempotency_level == MethodOptions.NO_SIDE_EFFECTS
    return READER if harmless or described.name in _OPERATION_READS else WRITER


def _described(method: str) -> Any:
    service, name = method.strip("/").split("/")
    return descriptor_pool.Default().FindServiceByName(service).methods_by_name[name]


def _place_named(request: Message) -> str:
    """Every request names its field: in a selection, as "field", in "name", "parent" or a study."""
    selection = getattr(request, "selection", None)
    places = [getattr(request, key, "") for key in ("field", "name", "parent")]
    for place in (selection.field if selection else "", *places):
        if text := getattr(place, "name", place):
            return str(text)
    if named := getattr(getattr(request, "study", None), "field", ""):
        return field_id(named)
    raise InvalidInput("The request names no field.", "field")


def _call(method: str, headers: dict[str, str]) -> Call:
    given = _REQUEST_ID.fullmatch(headers.get("x-request-id", ""))
    trace = _TRACEPARENT.fullmatch(headers.get("traceparent", ""))
    request_id = given[0] if given else uuid.uuid4().hex[:16]
    return Call(method, request_id, trace[1] if trace else "", key=headers.get(IDEMPOTENCY_KEY, ""))

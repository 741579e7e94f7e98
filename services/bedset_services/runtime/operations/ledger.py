"""Operations as the store holds them, so that any replica can answer for one or take it over."""

import json
import re
import time
import uuid

from google.longrunning.operations_pb2 import Operation

from bedset.core.errors import InvalidInput, NotFound
from bedset.store.backend import Backend
from bedset.store.manifests import to_json
from bedset_services.runtime.calls.access import Caller
from bedset_services.runtime.calls.current import Call
from bedset_services.runtime.calls.repeats import place_of
from bedset_services.runtime.tasks.basis import packed, unpacked

_NAME = re.compile(r"fields/([a-z0-9_-]+)/operations/([0-9a-f]{24})")


def new_name(field: str) -> str:
    """A name that sorts by age."""
    return f"fields/{field}/operations/{time.time_ns() // 1000:014x}{uuid.uuid4().hex[:10]}"


class Ledger:
    """Under operations/FIELD/ID: "state" (rewritten as a heartbeat), "result" (written once),
    "cancel", and a "claim" for each takeover. Under pending/ is the call of each unfinished one.
    """

    def __init__(self, backend: Backend) -> None:
        self._backend = backend

    def open(self, operation: Operation, call: Call) -> None:
        assert call.request is not None
        kind, request = packed(call.request)
        record = {
            "method": call.method,
            "request_id": call.request_id,
            "trace_id": call.trace_id,
            "caller": call.caller_name,
            "type": kind,
            "request": request,
        }
        self.report(operation)
        self._backend.put(_pending(call.labels[0], operation.name), to_json(record))

    def name_for(self, call: Call) -> tuple[str, bool]:
        """The name of the call's operation, and whether an earlier try has already started it."""
        name = new_name(call.field)
        if not call.key or self._backend.create(place_of(call), name.encode()):
            return name, False
        name = (self._backend.get(place_of(call)) or name.encode()).decode()
        traces = _pending(call.labels[0], name), _key(name, "result")
        return name, any(map(self._backend.stat, traces))

    def report(self, operation: Operation) -> None:
        self._backend.put(_key(operation.name, "state"), operation.SerializeToString())

    def close(self, operation: Operation, service: str) -> None:
        """Record the end. If two replicas both reach it, the first one's word stands."""
        self._backend.create(_key(operation.name, "result"), operation.SerializeToString())
        self._backend.delete(_pending(service, operation.name))

    def read(self, name: str) -> Operation:
        for part in ("result", "state"):
            if data := self._backend.get(_key(name, part)):
                return Operation.FromString(data)
        raise NotFound(f"There is no {name}.", "name")

    def names(self, field: str) -> list[str]:
        states = (
            key for key in self._backend.keys(f"operations/{field}/") if key.endswith("state")
        )
        return [f"fields/{field}/operations/{key.split('/')[2]}" for key in states]

    def forget(self, name: str) -> None:
        for key in sorted(self._backend.keys(_key(name, "")), reverse=True):
            self._backend.delete(key)

    def forget_idle(self, field: str, before: float) -> None:
        """Drop the operations that nobody has reported on since a time, ended or abandoned."""
        for name in self.names(field):
            if all(entry.modified < before for entry in self._backend.entries(_key(name, ""))):
                for service in self._backend.folders("pending/"):
                    self._backend.delete(_pending(service, name))
                self.forget(name)
        for entry in self._backend.entries(f"operations/{field}/keys/"):
            if entry.modified < before:
                self._backend.delete(entry.key)

    def cancel(self, name: str) -> None:
        self._backend.put(_key(name, "cancel"), b"cancel")

    def is_cancelled(self, name: str) -> bool:
        return self._backend.stat(_key(name, "cancel")) is not None

    def unfinished(self, service: str) -> list[str]:
        places = (key.split("/")[2:] for key in self._backend.keys(f"pending/{service}/"))
        return [f"fields/{field}/operations/{id_}" for field, id_ in places]

    def claim(self, name: str, attempt: int) -> bool:
        """Become the owner for this attempt, unless another replica has."""
        return self._backend.create(_key(name, f"claim-{attempt}"), uuid.uuid4().hex.encode())

    def attempts(self, name: str) -> int:
        return 1 + len(self._backend.keys(_key(name, "claim-")))

    def call_of(self, service: str, name: str) -> Call | None:
        data = self._backend.get(_pending(service, name))
        if data is None:
            return None
        record = json.loads(data)
        return Call(
            record["method"],
            record["request_id"],
            record["trace_id"],
            Caller(record["caller"], frozenset()),
            _parts(name)[0],
            unpacked(record["type"], record["request"]),
            resumes=name,
        )


def _parts(name: str) -> tuple[str, str]:
    if match := _NAME.fullmatch(name):
        return match[1], match[2]
    raise InvalidInput(f"{name[:200]!r} is not the name of an operation.", "name")


def _key(name: str, part: str) -> str:
    return "/".join(("operations", *_parts(name), part))


def _pending(service: str, name: str) -> str:
    return "/".join(("pending", service, *_parts(name)))

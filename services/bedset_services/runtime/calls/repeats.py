"""Knows a call that comes again under the same idempotency key, as after a lost reply."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from google.protobuf.message import Message

from bedset.core.errors import BedsetError
from bedset.store.backend import Backend
from bedset_services.runtime.calls.current import CURRENT, Call

M = TypeVar("M", bound=Message)


def place_of(call: Call) -> str:
    """Where the store notes the call. With another caller or request, a key means another call."""
    assert call.request is not None
    digest = hashlib.sha256(repr((call.caller_name, call.method, call.key)).encode())
    digest.update(call.request.SerializeToString(deterministic=True))
    return f"operations/{call.field}/keys/{digest.hexdigest()}"


def once(backend: Backend, kind: type[M], change: Callable[[], M]) -> M:
    """The reply to a change that must not be made twice: the first one, if this is a repeat."""
    call = CURRENT.get()
    if not call.key:
        return change()
    place = place_of(call)
    if (earlier := backend.get(place)) is not None:
        return kind.FromString(earlier)
    reply = change()
    with suppress(BedsetError):
        backend.put(place, reply.SerializeToString())
    return reply

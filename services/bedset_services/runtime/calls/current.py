"""The call that this thread is serving."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from google.protobuf.message import Message

from bedset_services.runtime.calls.access import Caller
from bedset_services.runtime.wells.selection import View


@dataclass
class Call:
    """``resumes`` is the operation's id when a replica replays the call to take it over.

    ``view`` is the field as the call sees it, once its handler has asked. ``key`` is the same
    in each repeat of a call.
    """

    method: str
    request_id: str
    trace_id: str = ""
    caller: Caller | None = None
    field: str = ""
    request: Message | None = None
    resumes: str = ""
    view: View | None = None
    key: str = ""

    @property
    def labels(self) -> tuple[str, str]:
        """The service's and the method's short names."""
        service, method = self.method.rsplit(".", 1)[-1].split("/")
        return service, method

    @property
    def service(self) -> str:
        """The name of the server that has the method, such as "facies"."""
        return self.labels[0].removesuffix("Service").lower()

    @property
    def caller_name(self) -> str:
        return self.caller.name if self.caller else ""


CURRENT: ContextVar[Call] = ContextVar("call")


@contextmanager
def serving(call: Call) -> Iterator[None]:
    token = CURRENT.set(call)
    try:
        yield
    finally:
        CURRENT.reset(token)

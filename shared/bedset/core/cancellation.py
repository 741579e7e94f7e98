"""Lets a long loop stop when its caller has gone, without knowing who that is."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_check: ContextVar[Callable[[], None] | None] = ContextVar("cancellation", default=None)


def checkpoint() -> None:
    """Raise ``Cancelled`` if the work in hand is no longer wanted. Call it once a fold or block."""
    if check := _check.get():
        check()


@contextmanager
def watching(check: Callable[[], None]) -> Iterator[None]:
    """Make ``check`` what ``checkpoint`` calls in this thread."""
    token = _check.set(check)
    try:
        yield
    finally:
        _check.reset(token)

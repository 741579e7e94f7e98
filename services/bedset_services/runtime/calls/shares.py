"""Shares a server's places among fields, so that a busy one cannot shut out the others."""

import threading
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from bedset.core.errors import Overloaded


def has_its_share(field: str, taken: Mapping[str, int], limit: int) -> bool:
    """A field may take three quarters of the places that the others leave.

    >>> has_its_share("troll", {"troll": 23}, 32), has_its_share("troll", {"troll": 24}, 32)
    (False, True)
    >>> has_its_share("oseberg", {"troll": 24, "oseberg": 6}, 32)
    True
    """
    return taken.get(field, 0) >= max(3 * (limit - sum(taken.values())), 1)


class Shares:
    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._taken: Counter[str] = Counter()
        self._lock = threading.Lock()

    @contextmanager
    def place(self, field: str) -> Iterator[None]:
        with self._lock:
            if has_its_share(field, self._taken, self._limit):
                raise Overloaded(f"fields/{field} has its share of the server's calls.")
            self._taken += Counter([field])
        try:
            yield
        finally:
            with self._lock:
                self._taken -= Counter([field])

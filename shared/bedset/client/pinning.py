"""Keeps a large study's pins with the servers, since a message has room for only so many."""

import threading
from collections.abc import Callable, Iterable

from bedset.core.errors import Unimplemented

_SENT_AS_THEY_ARE, _KEPT_AT_ONCE = 500, 10_000


class KeptPins:
    def __init__(self) -> None:
        self._lists: list[str] = []
        self._kept: set[str] = set()
        self._lock = threading.Lock()

    def shortened(self, revisions: Iterable[str], keep: Callable[[list[str]], str]) -> list[str]:
        """The names of kept lists and a few revisions, which together stand for all of them.

        A list may hold a revision that has since been replaced, but the later one counts.
        """
        with self._lock:
            new = [one for one in revisions if one not in self._kept]
            if len(new) <= _SENT_AS_THEY_ARE:
                return [*self._lists, *new]
            fixed = [one for one in new if "@" in one]
            try:
                for start in range(0, len(fixed), _KEPT_AT_ONCE):
                    self._lists.append(keep(fixed[start : start + _KEPT_AT_ONCE]))
            except Unimplemented:
                return new
            self._kept.update(fixed)
            return [*self._lists, *(one for one in new if "@" not in one)]

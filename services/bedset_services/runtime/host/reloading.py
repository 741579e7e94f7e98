"""Files of settings that may be changed under a running server, as Kubernetes does to secrets."""

import logging
from collections.abc import Callable
from pathlib import Path
from typing import Generic, TypeVar

from bedset.core.errors import InvalidInput

T = TypeVar("T")


class Reloaded(Generic[T]):
    """What ``load`` makes of some files now. A change that it refuses leaves the last in force."""

    def __init__(self, load: Callable[[], T], *paths: Path | None) -> None:
        self._load, self._paths = load, [path for path in paths if path]
        self._state = self._stamps(), load()

    def __call__(self) -> T:
        stamps, value = self._stamps(), self._state[1]
        if stamps != self._state[0]:
            try:
                value = self._load()
            except InvalidInput as error:
                facts = {"facts": {"cause": str(error)}}
                logging.getLogger("bedset").error("a changed file was not taken", extra=facts)
            self._state = stamps, value
        return value

    def _stamps(self) -> list[tuple[int, ...]]:
        try:
            return [(s.st_ino, s.st_size, s.st_mtime_ns) for s in map(Path.stat, self._paths)]
        except OSError:
            return []

"""Timing two things side by side."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

import psutil

R = TypeVar("R")


def timed(work: Callable[[], R]) -> tuple[float, R]:
    started = time.perf_counter()
    result = work()
    return time.perf_counter() - started, result


def race(*entrants: Callable[[], Any], rounds: int = 3) -> list[tuple[float, Any]]:
    """Each entrant's best time and its result. They take turns, so that noise falls on all."""
    laps = [[timed(entrant) for entrant in entrants] for _ in range(rounds)]
    return [min(own, key=lambda lap: lap[0]) for own in zip(*laps, strict=True)]


def peak_mb() -> float:
    """This process's peak memory, on Linux. ``getrusage`` would count its parent's too."""
    status = dict(line.split(":", 1) for line in Path("/proc/self/status").read_text().splitlines())
    return int(status["VmHWM"].split()[0]) / 1024


class FamilyMemory:
    """The peak memory of this process and its children. What they share counts twice."""

    def __init__(self) -> None:
        self._most = 0
        threading.Thread(target=self._watch, daemon=True).start()

    @property
    def peak_mb(self) -> float:
        return max(self._most / 2**20, peak_mb())

    def _watch(self) -> None:
        own = psutil.Process()
        while True:
            with suppress(psutil.Error):
                family = [own, *own.children()]
                self._most = max(self._most, sum(one.memory_info().rss for one in family))
            time.sleep(0.5)


def require(condition: object, claim: str) -> None:
    """A ratio counts only if our answer is the same as the peer's, or as good."""
    if not condition:
        raise AssertionError(f"The benchmark is void, since this does not hold: {claim}")


def measure_module(name: str, data: Path) -> dict[str, Any]:
    """A benchmark's ratios by their keys, with its raw figures under "details"."""
    return dict(import_module(name).measure(data))

"""Turns figures into images, on other cores where there are any.

matplotlib holds Python's lock while it renders, so threads cannot share that work. Each spare core
gets a process, which runs this module and ends when its parent does.
"""

import atexit
import io
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import cache

from matplotlib.figure import Figure

from bedset.study.plots.raster import rendered
from bedset.study.plots.style import styled

Images = dict[str, bytes]

_MOST_PROCESSES = 3
# Beyond this many for each process, whoever draws a figure renders it too.
_WAITING = 2
_OPTIONS = {"png": {"compress_level": 3}, "webp": {"quality": 88, "method": 0}}


def render(figure: Figure, kinds: Sequence[str]) -> "Future[Images]":
    """A figure as "png" or "webp", or both."""
    if later := _renderers().take(figure, kinds):
        return later
    done: Future[Images] = Future()
    done.set_result(_images(figure, kinds))
    return done


def _images(figure: Figure, kinds: Sequence[str]) -> Images:
    with styled():
        raster = rendered(figure)
    files = {kind: io.BytesIO() for kind in kinds}
    for kind, file in files.items():
        raster.save(file, kind, **_OPTIONS[kind])
    return {kind: file.getvalue() for kind, file in files.items()}


class _Renderers:
    def __init__(self, count: int) -> None:
        self._places = threading.Semaphore(count * _WAITING)
        self._threads = ThreadPoolExecutor(max(count, 1), thread_name_prefix="render")
        self._idle: queue.SimpleQueue[subprocess.Popen[bytes]] = queue.SimpleQueue()
        atexit.register(self._close)

    def take(self, figure: Figure, kinds: Sequence[str]) -> "Future[Images] | None":
        """None if all are busy, or the figure holds something that cannot be sent."""
        if not self._places.acquire(blocking=False):
            return None
        try:
            order = pickle.dumps((figure, kinds))
        except (pickle.PicklingError, AttributeError, TypeError):
            self._places.release()
            return None
        return self._threads.submit(self._render, order)

    def _close(self) -> None:
        while not self._idle.empty():
            with self._idle.get() as process:
                process.kill()

    def _render(self, order: bytes) -> Images:
        """If the process fails, the figure is rendered here, where any error of its own is seen."""
        try:
            with suppress(OSError, EOFError, pickle.UnpicklingError):
                process = self._process()
                assert process.stdin and process.stdout
                process.stdin.write(order)
                process.stdin.flush()
                images: Images = pickle.load(process.stdout)
                self._idle.put(process)
                return images
            return _images(*pickle.loads(order))
        finally:
            self._places.release()

    def _process(self) -> "subprocess.Popen[bytes]":
        with suppress(queue.Empty):
            return self._idle.get_nowait()
        command, pipe = [sys.executable, "-P", "-m", __name__], subprocess.PIPE
        return subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)


@cache
def _renderers() -> _Renderers:
    return _Renderers(min((os.cpu_count() or 1) - 1, _MOST_PROCESSES))


if __name__ == "__main__":
    with suppress(EOFError):
        while True:
            pickle.dump(_images(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
            sys.stdout.buffer.flush()

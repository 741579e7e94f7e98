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
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import cache

from matplotlib.figure import Figure

from bedset.study.plots.raster import rendered
from bedset.study.plots.style import styled

Images = dict[str, bytes]

_MOST_PROCESSES = 3
_OPTIONS = {"png": {"compress_level": 3}, "webp": {"quality": 88, "method": 0}}


class Rendering:
    """A figure on its way to being "png" or "webp", or both."""

    def __init__(self, figure: Figure, kinds: Sequence[str]) -> None:
        self._figure: Figure | None = figure
        self._kinds = kinds
        self._images = _renderers().take(figure, kinds)
        self._images.add_done_callback(self._let_go)

    def hurry(self) -> None:
        """Render it here and now, unless a process has begun to."""
        if (figure := self._figure) and self.cancel():
            done: Future[Images] = Future()
            done.set_result(_images(figure, self._kinds))
            self._images = done

    def cancel(self) -> bool:
        return self._images.cancel()

    def images(self) -> Images:
        self.hurry()
        return self._images.result()

    def _let_go(self, _: object) -> None:
        self._figure = None


def _images(figure: Figure, kinds: Sequence[str]) -> Images:
    with styled():
        raster = rendered(figure)
    files = {kind: io.BytesIO() for kind in kinds}
    for kind, file in files.items():
        raster.save(file, kind, **_OPTIONS[kind])
    return {kind: file.getvalue() for kind, file in files.items()}


class _Renderers:
    def __init__(self, count: int) -> None:
        self._count = count
        self._threads = ThreadPoolExecutor(max(count, 1), thread_name_prefix="render")
        self._idle: queue.SimpleQueue[subprocess.Popen[bytes]] = queue.SimpleQueue()
        atexit.register(self._close)

    def take(self, figure: Figure, kinds: Sequence[str]) -> "Future[Images]":
        """It never starts if no core is spare, or if the figure holds what cannot be sent."""
        with suppress(pickle.PicklingError, AttributeError, TypeError):
            if self._count:
                return self._threads.submit(self._render, pickle.dumps((figure, kinds)))
        return Future()

    def _close(self) -> None:
        while not self._idle.empty():
            with self._idle.get() as process:
                process.kill()

    def _render(self, order: bytes) -> Images:
        """If the process fails, the figure is rendered here, where any error of its own is seen."""
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            process = self._process()
            assert process.stdin and process.stdout
            process.stdin.write(order)
            process.stdin.flush()
            images: Images = pickle.load(process.stdout)
            self._idle.put(process)
            return images
        return _images(*pickle.loads(order))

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

"""Runs tasks in other processes of this machine.

Most of the work on a well holds Python's lock, so threads take turns at it, and lose time in
handing it over. Each process runs this module, and ends when it is idle or its parent does.
"""

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from typing import IO, Any

from bedset.core.blas import one_blas_thread
from bedset.core.cancellation import checkpoint
from bedset.core.errors import BedsetError
from bedset.store.catalog import Store
from bedset_services.runtime.host.settings import Settings
from bedset_services.runtime.host.storage import open_store
from bedset_services.runtime.tasks.task import Done, Invocation, running_code

Process = subprocess.Popen[bytes]

_IDLE_S = 10.0
_FAILURES = (OSError, EOFError, pickle.PickleError, AttributeError, TypeError)


class Processes:
    """They start when they are needed. Once one has failed, no more do until the next rest."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._idle: list[Process] = []
        self._room = settings.processes
        self._has_failed = False
        self._lock = threading.Lock()
        self._rest: threading.Timer | None = None

    @property
    def are_ready(self) -> bool:
        return self._room < self._settings.processes

    def run(self, call: Invocation[Any], store: Store) -> Done[Any]:
        """Where no process is free, or one fails, the task runs here, and any fault is seen."""
        checkpoint()
        result = self._elsewhere(call)
        if isinstance(result, BedsetError):
            raise result
        if result is None:
            return call(store)
        for manifest in result.outputs:
            store.remember(manifest)
        return result

    def rest(self) -> None:
        """End those that are idle a little later, unless more work comes first."""
        with self._lock:
            if self._rest:
                self._rest.cancel()
            self._rest = threading.Timer(_IDLE_S, self.close)
            self._rest.daemon = True
            self._rest.start()

    def close(self) -> None:
        with self._lock:
            idle, self._idle, self._has_failed = self._idle, [], False
        for process in idle:
            self._end(process)

    def _elsewhere(self, call: Invocation[Any]) -> Done[Any] | BedsetError | None:
        with self._lock:
            if self._rest:
                self._rest.cancel()
            process = self._idle.pop() if self._idle else None
            if process is None and (self._has_failed or not self._room):
                return None
            self._room -= process is None
        try:
            process = process or self._start()
            assert process.stdin and process.stdout
            _send(call, process.stdin)
            result: Done[Any] | BedsetError | None = pickle.load(process.stdout)
        except _FAILURES:
            self._has_failed = True
            self._end(process)
            return None
        with self._lock:
            self._idle.append(process)
        return result

    def _start(self) -> Process:
        command, pipe = [sys.executable, "-P", "-m", __name__], subprocess.PIPE
        process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
        assert process.stdin
        _send((self._settings, running_code()), process.stdin)
        return process

    def _end(self, process: Process | None) -> None:
        if process:
            with suppress(OSError), process:
                process.kill()
        with self._lock:
            self._room += 1


def _send(value: object, pipe: IO[bytes]) -> None:
    pipe.write(pickle.dumps(value))
    pipe.flush()


def _outcome(call: Invocation[Any], store: Store) -> Done[Any] | BedsetError | None:
    try:
        return call(store)
    except BedsetError as error:
        return error
    except Exception:
        return None


def _serve(orders: IO[bytes], replies: IO[bytes]) -> None:
    settings, code = pickle.load(orders)
    if code == running_code():
        store = open_store(settings)
        with one_blas_thread():
            while True:
                _send(_outcome(pickle.load(orders), store), replies)


if __name__ == "__main__":
    # Whatever a library prints must not get among the replies.
    with suppress(EOFError), os.fdopen(os.dup(1), "wb") as own_output:
        os.dup2(2, 1)
        _serve(sys.stdin.buffer, own_output)

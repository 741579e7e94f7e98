"""Finishes the operations of a replica that has gone silent.

The stored call is served again. Its finished tasks are in the cache, so only the rest is redone.
"""

import logging
import threading
import time
from collections.abc import Mapping
from typing import Any

from bedset.core.errors import BedsetError, Cancelled, Unavailable
from bedset_services.runtime.calls.current import Call, serving
from bedset_services.runtime.calls.logs import explained, log_event
from bedset_services.runtime.host import metrics
from bedset_services.runtime.operations.running import Operations, ended

# An operation that keeps killing its server must not go on to kill them all.
MOST_ATTEMPTS = 3


class Watch:
    """``servicers`` are by the short name of their service."""

    def __init__(
        self, operations: Operations, servicers: Mapping[str, Any], lease_s: float
    ) -> None:
        self._operations = operations
        self._ledger = operations.ledger
        self._servicers = servicers
        self._lease_s = lease_s
        # Silence is timed on this machine's clock alone, so replicas' clocks need not agree.
        self._last_heard: dict[str, tuple[bytes, float]] = {}
        self._stopped = threading.Event()

    def start(self) -> None:
        threading.Thread(target=self._watch, name="takeover", daemon=True).start()

    def stop(self) -> None:
        self._stopped.set()

    def _watch(self) -> None:
        while not self._stopped.wait(self._lease_s / 3):
            earlier, self._last_heard = self._last_heard, {}
            for service in self._servicers:
                try:
                    for name in self._ledger.unfinished(service):
                        if not self._operations.owns(name):
                            self._consider(service, name, earlier.get(name))
                except Exception as error:
                    log_event("cannot watch leases", logging.WARNING, cause=str(explained(error)))

    def _consider(self, service: str, name: str, heard: tuple[bytes, float] | None) -> None:
        operation, attempts = self._ledger.read(name), self._ledger.attempts(name)
        if operation.done:
            self._ledger.close(operation, service)
            return
        state = operation.SerializeToString() + bytes([attempts])
        since = heard[1] if heard and heard[0] == state else time.monotonic()
        self._last_heard[name] = (state, since)
        if time.monotonic() - since < self._lease_s:
            return
        call = self._ledger.call_of(service, name)
        if call is None or self._operations.is_full(call.service):
            return
        if self._ledger.claim(name, attempts + 1):
            with serving(call):
                if error := self._resume(service, call, attempts):
                    self._ledger.close(ended(operation, error), service)

    def _resume(self, service: str, call: Call, attempts: int) -> BedsetError | None:
        if self._ledger.is_cancelled(call.resumes):
            return Cancelled("The operation was cancelled. Finished wells are kept.")
        if attempts >= MOST_ATTEMPTS:
            return BedsetError(f"The operation lost its server {attempts} times, and was given up.")
        metrics.TAKEOVERS.inc()
        log_event("taking over", operation=call.resumes, attempt=attempts + 1)
        try:
            getattr(self._servicers[service], call.labels[1])(call.request, None)
        except Unavailable:
            raise
        except Exception as error:
            return explained(error)
        return None

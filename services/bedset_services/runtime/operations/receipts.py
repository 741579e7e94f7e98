"""What an operation has written, said and failed at, as its receipt will tell it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

from bedset.core.errors import BedsetError
from bedset.core.notes import Note, Severity
from bedset.store.manifests import Manifest
from bedset.v1.calls_pb2 import Outcome, Receipt
from bedset.wire.notes import note_message
from bedset.wire.statuses import to_status
from bedset_services.runtime.host import metrics
from bedset_services.runtime.tasks.task import Done
from bedset_services.runtime.wells.parts import WellRef

R = TypeVar("R")


class Account:
    """``outputs`` holds, by name, every revision that its tasks have written or recalled."""

    def __init__(self) -> None:
        self.outputs: dict[str, Manifest] = {}
        self.is_cached = True
        self._notes: dict[Note, None] = {}
        self._outcomes: dict[str, Outcome] = {}

    def note(self, message: str, severity: Severity = Severity.WARNING, place: str = "") -> None:
        self._notes[Note(message, severity, place)] = None

    def report_only(self, wells: Sequence[WellRef]) -> None:
        """Keep out of the receipt any other wells, which have only given evidence."""
        names = {well.name for well in wells}
        self._outcomes = {well: one for well, one in self._outcomes.items() if well in names}

    def failure_of(self, well: str) -> str:
        outcome = self._outcomes.get(well)
        return outcome.error.message if outcome else ""

    def adopt(self, other: "Account") -> None:
        """Take on what another has written and said, but not the outcomes of its wells."""
        self.outputs |= other.outputs
        self._notes |= other._notes
        self.is_cached &= other.is_cached

    def receipt(self) -> Receipt:
        return Receipt(
            resources=[manifest.reference for manifest in self.outputs.values()],
            notes=map(note_message, self._notes),
            outcomes=self._outcomes.values(),
            cached=self.is_cached,
        )

    def _succeeded(self, well: str, label: str, result: Done[Any] | BedsetError) -> bool:
        outcome = self._outcomes.setdefault(well, Outcome(well=well, label=label, cached=True))
        if isinstance(result, BedsetError):
            metrics.TASKS.labels("failed").inc()
            outcome.error.CopyFrom(to_status(result))
            outcome.cached = False
            return False
        outcome.cached &= result.cached
        return True

    def _record(self, done: Done[R], place: str = "") -> R:
        metrics.TASKS.labels("cached" if done.cached else "computed").inc()
        metrics.SAMPLES.inc(done.samples)
        self.outputs |= {manifest.name: manifest for manifest in done.outputs}
        self._notes |= {replace(note, place=note.place or place): None for note in done.notes}
        self.is_cached &= done.cached
        return done.value

"""The one rule of freshness: a result is stale when what it was made from is no longer there.

Only content counts, so an input that is made again and comes out the same outdates nothing, and
neither does a new version of the code.
"""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

from bedset.core.errors import BedsetError
from bedset.store.cache import Remembered, look_up, remember
from bedset.store.heads import Outline
from bedset.store.manifests import Lineage, Manifest, fingerprint
from bedset_services.runtime.tasks.basis import get_shared, readings_of
from bedset_services.runtime.tasks.task import running_code
from bedset_services.runtime.wells import parts as part
from bedset_services.runtime.wells.parts import Reading, Use
from bedset_services.runtime.wells.selection import View

_MANY_WELLS = 200
# A stage may read what a later one made from its own results. To follow that would never end.
_LATER_PARTS = {"conditioning": part.CORRELATED_TOPS, "facies": part.PETROPHYSICS}
# Format 1 kept no readings, so a part that a well gained is told by what each task then read.
_FORMAT_1_USES = {
    "conditioning.condition_well": Use.INGESTED_LOGS | Use.TRAJECTORY,
    "facies.classify_well": Use.LOGS | Use.CORE | Use.TOPS | Use.TRAJECTORY,
    "petrophysics.evaluate_well": Use.LOGS | Use.FACIES | Use.TOPS | Use.TRAJECTORY,
}


@dataclass(frozen=True)
class Staleness:
    """``is_own`` says that a result no longer fits its own well's data. Otherwise it does, but
    something that it shares with other wells, such as a model, has moved on.
    """

    cause: str
    is_own: bool = False


def is_derived(manifest: Manifest) -> bool:
    return _is_result(manifest.lineage)


def _is_result(lineage: Lineage) -> bool:
    return bool(lineage.inputs or lineage.basis) and not lineage.task.startswith("ingest.")


def is_from_later_stage(manifest: Manifest, task: str) -> bool:
    return part.split_name(manifest.name)[1] == _LATER_PARTS.get(task.partition(".")[0])


class Freshness:
    """Judges revisions against one view. What a pinned view leaves out is not held against any."""

    def __init__(self, view: View) -> None:
        self._view = view
        self._judged: dict[str, Staleness | None] = view.judged
        self._in_hand: set[str] = set()

    def staleness(self, manifest: Manifest) -> Staleness | None:
        if not is_derived(manifest):
            return None
        return self._of_input(manifest.name, manifest.short_digest)

    def _of_input(self, name: str, digest: str) -> Staleness | None:
        present = self._view.heads.get(name)
        if present is None:
            return None if self._view.is_pinned else Staleness(f"{_short(name)} was deleted", True)
        if present.short_digest != digest:
            return Staleness(f"{_short(name)} has changed", True)
        return self._of_revision(present)

    def _of_revision(self, revision: Manifest | Outline) -> Staleness | None:
        if revision.reference in self._judged:
            return self._judged[revision.reference]
        lineage = revision.lineage or self._view.catalog.resolve(revision.reference).lineage
        if not _is_result(lineage):
            return None
        return self._once(revision.reference, self._causes(revision.name, lineage))

    def _once(self, key: str, causes: Iterator[Staleness | None]) -> Staleness | None:
        if key not in self._judged and key not in self._in_hand:  # Lineages may meet in a circle.
            self._in_hand.add(key)
            self._judged[key] = _gravest(causes)
        return self._judged.get(key)

    def _causes(self, result: str, lineage: Lineage) -> Iterator[Staleness | None]:
        own_well, task = part.split_name(result)[0], lineage.task
        basis = lineage.basis or self._format_1_basis(own_well, lineage)
        for reading in readings_of(basis):
            found = self._of_well(reading, task, basis.get("left_out", {}))
            yield found if reading.well == own_well else _shared(found)
        for name, digest in basis["inputs"].items():
            found = self._of_input(name, digest)
            if found and (sibling := self._made_by_same_call(name, lineage)):
                found = self._of_revision(sibling)
            yield _shared(found)
        if key := basis.get("evidence"):
            yield _shared(self._once(key, self._of_evidence(key, task)))
        if key := basis.get("field_wells"):
            yield self._once(key, self._of_new_wells(key))

    def _of_well(
        self, reading: Reading, task: str, left_out: Mapping[str, str]
    ) -> Staleness | None:
        view, later = self._view, _LATER_PARTS.get(task.partition(".")[0])
        if not view.has_well(reading.well):
            return None if view.is_pinned else Staleness(f"{_short(reading.well)} was deleted")
        present = view.reading(reading.well, reading.flags)
        causes = [
            Staleness(f"{_short(reading.well)}/{name} is new", True)
            for name in sorted(present.parts.keys() - reading.parts.keys() - {later})
            if left_out.get(f"{reading.well}/{name}") != present.parts[name]
        ]
        for name, digest in reading.parts.items():
            if name != later and (found := self._of_input(f"{reading.well}/{name}", digest)):
                causes.append(found)
        if reading.header not in ("", present.header) and view.has_header(reading.well):
            cause = f"the header of {_short(reading.well)}, or a setting of the field, has changed"
            causes.append(Staleness(cause, True))
        return _gravest(causes)

    def _made_by_same_call(self, name: str, lineage: Lineage) -> Manifest | None:
        """A call's own workings, which another call is free to overwrite."""
        call = lineage.basis.get("call")
        revisions = (one for one in lineage.inputs if one.startswith(f"{name}@"))
        used = next(map(self._view.catalog.find, revisions), None)
        return used if call and used and used.lineage.basis.get("call") == call else None

    def _of_evidence(self, key: str, task: str) -> Iterator[Staleness | None]:
        """To judge many wells is slow, so the verdict is kept while the field stays as it is."""
        view = self._view
        place = fingerprint(["verdict", key, task, view.is_pinned])
        state = [view.heads.digest, running_code()]
        if (kept := look_up(view.catalog, place)) and kept.result["state"] == state:
            yield Staleness(kept.result["cause"]) if kept.result["cause"] else None
            return
        evidence = get_shared(view.catalog, key)
        of_wells = (self._of_well(reading, task, {}) for reading in readings_of(evidence))
        of_inputs = (self._of_input(*entry) for entry in evidence["inputs"].items())
        found = _gravest(chain(of_wells, of_inputs))
        if len(evidence["wells"]) >= _MANY_WELLS:
            verdict = {"state": state, "cause": found.cause if found else ""}
            with suppress(BedsetError):
                remember(view.catalog, place, Remembered((), verdict))
        yield found

    def _of_new_wells(self, key: str) -> Iterator[Staleness]:
        new = set(self._view.well_ids).difference(get_shared(self._view.catalog, key))
        yield from (Staleness(f"wells/{well} is new") for well in sorted(new))

    def _format_1_basis(self, well: str, lineage: Lineage) -> Mapping[str, Any]:
        found = filter(None, map(self._view.catalog.find, lineage.inputs))
        inputs = {one.name: one.short_digest for one in found}
        if not (use := _FORMAT_1_USES.get(lineage.task)):
            return {"inputs": inputs}
        own = [name for name in inputs if name.startswith(f"{well}/")]
        parts = {part.split_name(name)[1]: inputs.pop(name) for name in own}
        reading = {"well": well, "use": use.names, "header": "", "parts": parts}
        return {"wells": [reading], "inputs": inputs}


def _gravest(causes: Iterable[Staleness | None]) -> Staleness | None:
    return max(filter(None, causes), key=lambda staleness: staleness.is_own, default=None)


def _shared(staleness: Staleness | None) -> Staleness | None:
    return staleness and replace(staleness, is_own=False)


def _short(name: str) -> str:
    return name.split("/", 2)[-1]

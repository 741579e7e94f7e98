"""What a read or an export does about stale results: it leaves them out, or warns of them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Protocol, TypeVar

from google.protobuf.internal.containers import RepeatedCompositeFieldContainer

from bedset.core.notes import Note
from bedset.store.catalog import Catalog
from bedset.v1 import calls_pb2
from bedset.wire.notes import note_message
from bedset_services.runtime.freshness.rule import Freshness, is_derived
from bedset_services.runtime.wells.parts import WellRef, title_of
from bedset_services.runtime.wells.selection import View, view_near


class Noted(Protocol):
    @property
    def notes(self) -> RepeatedCompositeFieldContainer[calls_pb2.Note]: ...


N = TypeVar("N", bound=Noted)


def without_misfits(
    view: View, wells: Sequence[WellRef], keep: bool = False
) -> list[tuple[WellRef, list[Note]]]:
    """Each well without the results that misfit its data, and a warning of each stale one."""
    freshness, misfits = Freshness(view), []
    notes: dict[str, list[Note]] = {well.name: [] for well in wells}
    for well in wells:
        for manifest in well.parts.values():
            if stale := freshness.staleness(manifest):
                is_left_out = stale.is_own and not keep
                misfits += [manifest] * is_left_out
                fate = "Left out as stale" if is_left_out else "Stale"
                message = f"{fate}: the {title_of(manifest.name)}, since {stale.cause}."
                notes[well.name].append(Note(message, place=well.label))
    view = view.updated(without=misfits) if misfits else view
    return [(view.reference(well.name, well.reading.flags), notes[well.name]) for well in wells]


def warnings_for(catalog: Catalog, names: Iterable[str]) -> list[Note]:
    """A revision that is asked for by its number is the caller's own choice, and is not judged."""
    derived = list(filter(is_derived, (catalog.resolve(name) for name in names if "@" not in name)))
    if not derived:
        return []
    freshness = Freshness(view_near(catalog, [one.name for one in derived]))
    return [
        Note(f"The {title_of(one.name)} is stale, as {stale.cause}.", place=one.name)
        for one in derived
        if (stale := freshness.staleness(one))
    ]


def with_notes(messages: Iterable[N], notes: Sequence[Note]) -> Iterator[N]:
    """A stream whose first message carries the notes."""
    for message in messages:
        message.notes.extend(map(note_message, notes))
        notes = ()
        yield message

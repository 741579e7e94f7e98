"""Which wells a facies call reads, and which parts of them, judged from their manifests."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from bedset.core.errors import InsufficientData, InvalidInput, suggestion
from bedset.core.names import match_key
from bedset.core.wells import Well
from bedset.v1.calls_pb2 import Selection
from bedset.v1.facies_pb2 import FaciesLabels
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.parts import CORES, FACIES, LOGS, Use, WellRef
from bedset_services.runtime.wells.selection import View

# Petrophysics is left out: it is worked out by facies, so it would give the labels away.
LEARNING = Use.LOGS | Use.CORE | Use.TOPS | Use.TRAJECTORY


@dataclass(frozen=True)
class LazyWells:
    """Wells that are loaded one at a time, as often as they are gone through."""

    task: Task
    wells: Sequence[WellRef]

    def __iter__(self) -> Iterator[Well]:
        return (well for well in map(self.task.well, self.wells) if len(well.log))


def labelled_wells(
    wells: Sequence[WellRef], source: str, lacking: str = "No well has a"
) -> list[WellRef]:
    """The wells that have a curve or a core column of this name; there must be one."""
    if not source.strip():
        raise InvalidInput("The labels need a 'source': a curve or a core column.", "labels")
    if found := [well for well in wells if _has_labels(well, source)]:
        return found
    hint = suggestion(source, {name for w in wells for name in (*_mnemonics(w), *_columns(w))})
    raise InsufficientData(f"{lacking} curve or core column '{source}'. {hint}", "labels")


def wells_with_facies(
    view: View, selection: Selection, labels: FaciesLabels, use: Use
) -> tuple[list[WellRef], FaciesLabels]:
    """The wells that have these labels or, if none are given, predicted facies."""
    if labels.ByteSize():
        return labelled_wells(view.selected(selection, use | Use.CORE), labels.source), labels
    if wells := [
        well for well in view.selected(selection, use | Use.FACIES) if FACIES in well.parts
    ]:
        return wells, FaciesLabels(source="FACIES")
    raise InsufficientData("No well has facies. Classify them first, or give 'labels'.", "labels")


def use_for(view: View, curves: Collection[str]) -> Use:
    """The logs, and petrophysics too if one of the curves is only there."""

    def is_in(use: Use, key: str) -> bool:
        return any(well.has_curve(key) for well in view.searching(use))

    wanted = any(not is_in(Use.LOGS, key) and is_in(Use.PETROPHYSICS, key) for key in curves)
    return Use.LOGS | Use.PETROPHYSICS if wanted else Use.LOGS


def _has_labels(well: WellRef, source: str) -> bool:
    in_logs = source.casefold() in map(str.casefold, _mnemonics(well))
    return in_logs or match_key(source) in map(match_key, _columns(well))


def _mnemonics(well: WellRef) -> list[str]:
    curves = (curve for log in well.under(LOGS) for curve in log.attributes["curves"])
    return [curve["mnemonic"] for curve in curves if curve["count"]]


def _columns(well: WellRef) -> list[str]:
    return [name for table in well.under(CORES) for name in table.attributes["columns"]]

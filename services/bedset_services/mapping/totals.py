"""Gathers each well's latest totals for mapping, whichever call evaluated it."""

from collections.abc import Sequence

from bedset.core.notes import Severity
from bedset.store.manifests import Manifest
from bedset_services.runtime.operations.jobs import Job
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.parts import PETROPHYSICS, Use, WellRef
from bedset_services.runtime.wells.selection import View
from bedset_services.runtime.wells.tables import joined_tables

TOTALS = "totals"
_GATHERED = "mapped-totals"


def totals_table(job: Job, view: View, wells: Sequence[WellRef]) -> Manifest | None:
    """If the call sees no evaluated well, the table of totals that it sees, if any."""
    evaluated = [view.reference(well.name, Use.PETROPHYSICS) for well in wells]
    if not any(PETROPHYSICS in well.parts for well in evaluated):
        return view.find(job.catalog.named("tables", TOTALS))
    job.run(gather_totals, evaluated)
    return job.outputs[job.catalog.named("tables", _GATHERED)]


def gather_totals(task: Task, wells: Sequence[WellRef]) -> None:
    logs = [well.parts[PETROPHYSICS] for well in wells if PETROPHYSICS in well.parts]
    for well in wells:
        if PETROPHYSICS not in well.parts:
            task.note("It has no totals, so it is on no map of them.", Severity.INFO, well.label)
    task.save(task.catalog.named("tables", _GATHERED), joined_tables(task.catalog, logs)[TOTALS])

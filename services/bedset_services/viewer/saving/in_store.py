"""Saves edits to a study that has no file here: its settings and corrections are in the store."""

from dataclasses import asdict
from functools import reduce

from bedset.client import Field
from bedset.core.top_corrections import corrections_in
from bedset.core.top_edits import TopEdit
from bedset_services.viewer.saving import parameters, tops
from bedset_services.viewer.saving.edits import Edits


def save(field: Field, edits: Edits) -> None:
    """Each write names the revision that was read, so a save that races another fails."""
    stored, picks = field.studies.get(edits.study), tops.by_well(edits.tops)
    standing = {well: _corrections(field, well) for well in picks}
    clashes = list(parameters.clashes(stored.study, edits.parameters))
    for well, own in picks.items():
        clashes += tops.clashes(standing[well][0], own)
    edits.refuse(clashes)
    settings = reduce(parameters.with_edit, edits.parameters, stored.study)
    for well, (corrections, revision) in standing.items():
        changed = map(asdict, tops.with_picks(corrections, picks[well]))
        field.ingest.correct_tops(well, changed, revision=revision)
    if settings != stored.study:
        field.studies.update(settings, revision=stored.revision, name=edits.study)


def _corrections(field: Field, well: str) -> tuple[list[TopEdit], int]:
    [found] = field.wells(well)
    if "corrected-tops" not in found.parts:
        return [], 0
    stored = field.resource(f"{found.name}/corrected-tops")
    return corrections_in(field.read_table(f"{stored.name}@{stored.revision}")), stored.revision

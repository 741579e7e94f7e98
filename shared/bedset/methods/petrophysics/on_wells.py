"""Pay in whole wells, for a notebook: the service's interpretation with no server."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from bedset.core.logs import Log
from bedset.core.notes import warn_of
from bedset.core.tables import Table
from bedset.core.wells import Well
from bedset.methods.petrophysics.evaluation import evaluate_field
from bedset.methods.petrophysics.parameters.overrides import Rule
from bedset.methods.petrophysics.summary import summarise
from bedset.methods.petrophysics.uncertainty.options import Uncertainty


@dataclass(frozen=True, eq=False)
class Interpretation:
    """``log`` has VSH, PHIE, SW, PAY and the rest. The tables are as a study's: ``totals`` by zone
    and facies, ``well_totals`` over all zones, and ``parameters`` with each value's source.
    """

    log: Log
    totals: Table
    well_totals: Table
    parameters: Table


def evaluate_wells(
    wells: Sequence[Well],
    parameters: Mapping[str, Any] | None = None,
    *,
    realisations: int = 200,
    seed: int = 0,
) -> list[Interpretation]:
    """Interpret wells as one field, which shares its water. A doubt is a Python warning.

    ``parameters`` are the numbers, curves and named methods of a study's [petrophysics.parameters],
    such as ``{"rw": 0.05, "saturation": "archie", "cutoffs": {"porosity": 0.1}}``.
    """
    settings = dict(parameters or {})
    settings |= {f"cutoffs.{key}": value for key, value in settings.pop("cutoffs", {}).items()}
    plan, results = Uncertainty(realisations=realisations, seed=seed), []
    for well, found in zip(wells, evaluate_field(wells, [Rule(settings)]), strict=True):
        warn_of(replace(note, place=note.place or well.label) for note in found.notes)
        summary = summarise(found, plan)
        results.append(Interpretation(found.log, summary.zones, summary.well, found.parameters))
    return results

"""Carrying tops between whole wells, for a notebook: the service's method with no server."""

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np

from bedset.core.families import ROCK_MEASUREMENTS
from bedset.core.notes import warn_of
from bedset.core.tables import Table
from bedset.core.wells import Well
from bedset.methods.conditioning.shared_holes import shared_hole_notes
from bedset.methods.correlation.boundaries import is_picked
from bedset.methods.correlation.carrying import carry_tops
from bedset.methods.correlation.signatures import signature, usual_curves, usual_step


def correlate_tops(
    wells: Sequence[Well], *, curves: Sequence[str] = (), add_to_picked_wells: bool = False
) -> Table:
    """A row for each well and top: ``well``, ``top``, ``status``, ``md_m`` and ``uncertainty_m``.

    ``status`` is "given", "correlated", or why the top was not picked. A given top also has
    ``blind_md_m``, where the other wells put it, and ``contradicted``. A well that has
    tops gains no more, unless ``add_to_picked_wells``.
    """
    counts = {key: sum(key in well.log for well in wells) for key in ROCK_MEASUREMENTS}
    compared = list(curves) or usual_curves(counts, len(wells))
    step_m = usual_step([float(np.ptp(well.log.md_m)) for well in wells if len(well.log)])
    closed = [is_picked(well.tops) and not add_to_picked_wells for well in wells]
    carried = carry_tops([signature(well, compared, step_m) for well in wells], closed=closed)
    labels = [well.label or well.header.identity for well in wells]
    warn_of(shared_hole_notes(labels, carried.holes.tolist()))
    return Table.from_rows(
        [
            {"well": label, **asdict(pick), "status": str(pick.status)}
            for label, picks in zip(labels, carried.picks, strict=True)
            for pick in picks
        ]
    )

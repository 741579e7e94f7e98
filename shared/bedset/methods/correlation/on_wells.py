"""Carrying tops between whole wells, for a notebook: the service's method with no server."""

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np

from bedset.core.families import ROCK_MEASUREMENTS
from bedset.core.tables import Table
from bedset.core.wells import Well
from bedset.methods.correlation.carrying import carry_tops
from bedset.methods.correlation.signatures import signature, usual_curves, usual_step


def correlate_tops(wells: Sequence[Well], *, curves: Sequence[str] = ()) -> Table:
    """A row for each well and top: ``well``, ``top``, ``status``, ``md_m`` and ``uncertainty_m``.

    ``status`` is "given", "correlated", or why the top was not picked. A given top also has
    ``blind_md_m``, where the other wells put it, and ``contradicted``.
    """
    counts = {key: sum(key in well.log for well in wells) for key in ROCK_MEASUREMENTS}
    compared = list(curves) or usual_curves(counts, len(wells))
    step_m = usual_step([float(np.ptp(well.log.md_m)) for well in wells if len(well.log)])
    carried = carry_tops([signature(well, compared, step_m) for well in wells])
    return Table.from_rows(
        [
            {"well": well.label or well.header.identity, **asdict(pick), "status": str(pick.status)}
            for well, picks in zip(wells, carried.picks, strict=True)
            for pick in picks
        ]
    )

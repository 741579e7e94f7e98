"""The stretches of a well that hold its pay, each short enough to be plotted and read."""

import numpy as np

from bedset.core.arrays import IntArray
from bedset.core.tables import Table
from bedset.methods.petrophysics.interpretation.pay import Pay
from bedset.methods.petrophysics.totals.thickness import Slices

# Along the hole: the barren rock that parts two intervals, and the longest that one can be.
GAP_M, LONGEST_M = 15.0, 160.0


def pay_intervals(rock: Pay, slices: Slices) -> Table:
    """From the top down. Their net pay, which is vertical, adds up to the well's."""
    well = rock.table.zonation.well
    paying = np.flatnonzero(slices.take(rock.is_pay) == 1)
    if not len(paying):
        return Table({})
    top_m, base_m = (edge[slices.row] for edge in well.log.cells_m)
    hydrocarbon = slices.take(rock.hydrocarbon) * slices.vertical_m

    def cut(run: IntArray) -> list[IntArray]:
        into_m, length_m = top_m[run] - top_m[run[0]], base_m[run[-1]] - top_m[run[0]]
        part = into_m // (length_m / np.ceil(length_m / LONGEST_M))
        return np.split(run, np.flatnonzero(np.diff(part)) + 1)

    runs = np.split(paying, np.flatnonzero(np.diff(top_m[paying]) > GAP_M) + 1)
    parts = [part for run in runs for part in cut(run)]
    tops_m, bases_m = top_m[[one[0] for one in parts]], base_m[[one[-1] for one in parts]]
    return Table.of(
        zone=[slices.zone_names[np.bincount(slices.zone[part]).argmax()] for part in parts],
        top_md_m=tops_m,
        base_md_m=bases_m,
        top_tvdss_m=well.tvdss_at(tops_m),
        base_tvdss_m=well.tvdss_at(bases_m),
        net_pay_m=[slices.vertical_m[part].sum() for part in parts],
        hydrocarbon_column_m=[hydrocarbon[part].sum() for part in parts],
    )

"""How pay changes as one cut-off moves and the others stay."""

import numpy as np

from bedset.core.arrays import Array
from bedset.core.tables import Table
from bedset.methods.petrophysics.interpretation.pay import Pay, all_pass
from bedset.methods.petrophysics.totals.thickness import Slices

# The values tried for each cut-off, and 1 if rock must be above it or -1 if below.
TRIALS = {
    "porosity": (np.linspace(0, 0.4, 21).round(2), 1),
    "shale_volume": (np.linspace(0, 1, 21).round(2), -1),
    "water_saturation": (np.linspace(0, 1, 21).round(2), -1),
    "permeability_md": (10 ** np.linspace(-3, 4, 15), 1),
}


def sensitivity(rock: Pay, slices: Slices) -> Table:
    """Net pay and hydrocarbon column by zone, with each trial value applied to all facies."""
    tests = rock.tests | {"water_saturation": rock.holds_hydrocarbon}
    hydrocarbon, zones = slices.take(rock.hydrocarbon), np.array(slices.zone_names)
    tables = []
    for name, (trials, sign) in TRIALS.items():
        others = all_pass(*(flag for test, flag in tests.items() if test != name))
        values = slices.take(getattr(rock, name))
        counts = (slices.take(others) == 1) & np.isfinite(values + hydrocarbon)
        strictest_last = (sign * trials)[::sign]
        passed = np.searchsorted(strictest_last, sign * values[counts] + 1e-12, side="right")
        sums = []
        for weights in (slices.vertical_m, slices.vertical_m * hydrocarbon):
            by_count: Array = np.zeros((len(zones), len(trials) + 1))
            np.add.at(by_count, (slices.zone[counts], passed), weights[counts])
            sums.append(np.cumsum(by_count[:, :0:-1], axis=1)[:, ::-sign].ravel())
        table = Table.of(
            zone=np.repeat(zones, len(trials)),
            cutoff=np.full(len(sums[0]), name),
            value=np.tile(trials, len(zones)),
            net_pay_m=sums[0],
            hydrocarbon_column_m=sums[1],
        )
        has_any = np.bincount(slices.zone[counts], minlength=len(zones)) > 0
        tables.append(table.rows(np.repeat(has_any, len(trials))))
    return Table.concatenate(tables)


def summed(wells: Table) -> Table:
    """The rows of several wells, added up by zone, cut-off and value."""
    if not len(wells):
        return wells
    keys = ("zone", "cutoff", "value")
    ranks = [np.unique(wells[key], return_inverse=True)[1] for key in keys]
    cells = np.ravel_multi_index(ranks, [rank.max() + 1 for rank in ranks])
    _, first, group = np.unique(cells, return_index=True, return_inverse=True)
    sums = {name: np.bincount(group, wells[name]) for name in ("net_pay_m", "hydrocarbon_column_m")}
    return Table.of(**{key: wells[key][first] for key in keys}, **sums)

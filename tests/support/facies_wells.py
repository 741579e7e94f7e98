"""Wells of bedded rock whose facies are known, with the readings of Bucheb's four facies."""

import numpy as np

from bedset.core.tables import Table
from bedset.core.wells import Top, Well, WellHeader
from tests.support.published import PUBLISHED
from tests.support.wells import make_log

NAMES = tuple(PUBLISHED["compositional"]["facies"])
CODES = np.array([10, 20, 30, 40])
_PRINTED = PUBLISHED["compositional"]["responses"]
MEANS = {
    "GR": np.array(_PRINTED["GR"]),
    "RHOB": np.array(_PRINTED["RHOB"]),
    "NPHI": np.array(_PRINTED["NPHI_percent"]) / 100,
    "DT": np.array(_PRINTED["DT"]),
}
NOISE = {"GR": 3.0, "RHOB": 0.007, "NPHI": 0.005, "DT": 0.7}


def bedded_well(seed, *, labelled=True, beds=32, step_m=0.25, without=(), noise=1.0):
    """A well and its truth, as places in NAMES. Beds are 1 to 3 m thick, and follow in a cycle."""
    random = np.random.default_rng(seed)
    bases = 1000 + np.cumsum(random.integers(4, 13, beds) / 4)
    md_m = np.arange(1000 + step_m / 2, bases[-1], step_m)
    truth = (np.searchsorted(bases, md_m) + seed) % 4
    curves = {
        name: means[truth] + noise * NOISE[name] * random.normal(size=len(md_m))
        for name, means in MEANS.items()
        if name not in without
    }
    labels = {"LITH": CODES[truth], "LITH_CONFIDENCE": truth} if labelled else {}
    tops = (Top("Upper", 1000.0), Top("Lower", 1030.0))
    return Well(WellHeader(f"W-{seed}"), make_log(md_m, **curves, **labels), tops), truth


def as_core(md_m, truth):
    """The truth as a table of core intervals with text facies."""
    first = np.flatnonzero(np.diff(truth, prepend=-1))
    edges = np.append(md_m[first], md_m[-1] + md_m[1] - md_m[0]) - (md_m[1] - md_m[0]) / 2
    return Table.of(top_m=edges[:-1], base_m=edges[1:], facies=np.array(NAMES)[truth[first]])

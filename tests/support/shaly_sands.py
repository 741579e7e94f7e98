"""Wells of shaly sand and limestone, logged from a known rock by the equations' forward forms."""

from dataclasses import dataclass, replace

import numpy as np

from bedset.core.families import Family
from bedset.core.logs import Curve
from bedset.core.tables import Table
from bedset.core.wells import Top, Well, WellHeader
from tests.support.wells import make_log

STEP_M = 0.2
NAMES = {1: "sandstone", 2: "shale", 3: "limestone"}
TRUE = {
    "gr_clean": 20.0,
    "gr_shale": 120.0,
    "fluid_density": 1.0,
    "shale_porosity": 0.1,
    "shale_resistivity": 2.0,
    "rw": 0.05,
    "m": 2.0,
    "n": 2.0,
}


@dataclass
class Modelled:
    well: Well
    facies: np.ndarray
    shale: np.ndarray
    effective: np.ndarray
    total: np.ndarray
    water: np.ndarray
    permeability_md: np.ndarray

    @property
    def pay(self):
        return (self.shale <= 0.4) & (self.effective >= 0.08) & (self.water <= 0.5)


def modelled(seed=0, *, cored=False, count=1000, contact=0.6, matrix_shift=0.0, **changes):
    """Beds of 4 m, with oil in the upper part. ``changes`` replace the TRUE parameters."""
    random, true = np.random.default_rng(seed), TRUE | changes
    md_m, bed = 1000 + STEP_M * (np.arange(count) + 0.5), np.arange(count) // 20
    facies = random.choice([1, 2, 3], bed[-1] + 1, p=[0.45, 0.35, 0.2])[bed]
    wander = random.random((3, count))
    shale = np.where(facies == 2, np.minimum(0.8 + 0.4 * wander[0], 1), 0.55 * wander[0] ** 3)
    effective = np.where(facies == 3, 0.03 + 0.1 * wander[1], 0.12 + 0.16 * wander[1]) * (1 - shale)
    total = effective + shale * true["shale_porosity"]
    in_oil = (np.arange(count) < contact * count) & (facies != 2)
    water = np.where(in_oil, 0.2 + 0.45 * wander[2], 1.0)
    clean = effective ** true["m"] * water ** true["n"] / true["rw"]
    matrix = np.where(facies == 3, 2.71, 2.65) + matrix_shift
    log = make_log(
        md_m,
        GR=true["gr_clean"] + shale * (true["gr_shale"] - true["gr_clean"]),
        RHOB=matrix - total * (matrix - true["fluid_density"]),
        NPHI=total + (1 - total) * np.where(facies == 3, 0, -0.04) + 0.25 * shale,
        DT=189 * total + (1 - total) * np.where(facies == 3, 47.5, 55.5),
        RT=1 / (clean + shale * water / true["shale_resistivity"]),
    ).with_curves(Curve("FACIES", facies.astype(float), family=Family.FACIES, names=NAMES))
    flow = 10 ** np.where(facies == 3, 5 * total - 1, 16 * total - 3 * shale - 1)
    tops = (Top("Oil", 1000.0), Top("Water", 1000 + contact * count * STEP_M))
    well = Well(WellHeader(f"W-{seed}", x_m=500.0, y_m=900.0), log, tops, label=f"W-{seed}")
    if cored:
        rows = np.flatnonzero(facies != 2)[::2]
        core = Table.of(
            md_m=md_m[rows],
            core=rows * 6 // count + 1,
            porosity=total[rows] + random.normal(0, 0.01, len(rows)),
            permeability_md=flow[rows] * 10 ** random.normal(0, 0.2, len(rows)),
        )
        well = replace(well, core=core)
    return Modelled(well, facies, shale, effective, total, water, flow)


def without(well, *mnemonics):
    curves = tuple(curve for curve in well.log.curves if curve.mnemonic not in mnemonics)
    return replace(well, log=replace(well.log, curves=curves))


def with_curves(well, **curves):
    return replace(well, log=well.log.with_curves(*make_log(well.log.md_m, **curves).curves))

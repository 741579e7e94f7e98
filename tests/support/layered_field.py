"""A modelled field of thin beds whose tops are known exactly."""

from dataclasses import replace

import numpy as np
from scipy.ndimage import gaussian_filter1d

from bedset.core.wells import Top, Well, WellHeader
from tests.support.wells import make_log

# Each top's age, which is its depth in the column that every well is a stretched copy of.
AGES = {"Alpha": 30.0, "Beta": 60.0, "Gamma": 72.0, "Delta": 110.0}
_COLUMN = np.arange(0, 150, 0.05)


def _rock(seed):
    random = np.random.default_rng(seed)
    beds = np.searchsorted(np.cumsum(random.uniform(0.6, 4, 150)), _COLUMN)
    return gaussian_filter1d(random.normal(size=150)[beds], 3)


def layered_well(number, *, ages=(0, 149), cut=None):
    """A well with every top given. ``cut`` is a range of ages that is missing from it."""
    random = np.random.default_rng(number)
    x_m = 500.0 * (number % 4) + random.uniform(-100, 100)
    y_m = 500.0 * (number // 4) + random.uniform(-100, 100)
    rate = 1 + 0.15 * np.sin(_COLUMN / 20 + x_m / 700) + y_m / 20_000
    if cut:
        rate[(cut[0] <= _COLUMN) & (cut[1] > _COLUMN)] = 1e-9
    kb_m = round(random.uniform(20, 60))
    depth_m = 1000 + kb_m + 0.01 * x_m + np.cumsum(rate) * 0.05
    md_m = np.arange(*np.interp(ages, _COLUMN, depth_m), 0.2)
    gamma, resistivity = (
        np.interp(md_m, depth_m, _rock(seed)) + random.normal(0, 0.15, len(md_m)) for seed in (1, 2)
    )
    return Well(
        WellHeader(f"W{number:02d}", x_m=450_000 + x_m, y_m=6_700_000 + y_m, kb_m=kb_m),
        make_log(md_m, GR=80 + 20 * gamma + random.normal(0, 10), RT=np.exp(resistivity)),
        tuple(Top(name, float(np.interp(age, _COLUMN, depth_m))) for name, age in AGES.items()),
    )


def layered_field(count=12, picked=(0, 3, 5, 10)):
    """The wells as their owner has them, and the true depth of every top by well."""
    wells = [layered_well(number) for number in range(count)]
    truth = np.array([[top.md_m for top in well.tops] for well in wells])
    return [w if n in picked else replace(w, tops=()) for n, w in enumerate(wells)], truth

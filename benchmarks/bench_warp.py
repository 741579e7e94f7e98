"""Warping pairs of McMurray wells, against dtaidistance's C code."""

import csv
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from dtaidistance import dtw_cc

from bedset.core.arrays import Array
from bedset.core.families import Family
from bedset.core.logs import Log
from bedset.core.wells import Top, Well, WellHeader
from bedset.formats.las import read_las
from bedset.formats.options import Options
from bedset.formats.reports import Report
from bedset.methods.correlation.signatures import Signature, signature, with_detail
from bedset.methods.correlation.warping import Warpable, warp
from benchmarks.timing import race, require

LOGS = (Family.GAMMA_RAY, Family.DEEP_RESISTIVITY, Family.NEUTRON, Family.DENSITY_POROSITY)
STEP_M = 0.25
# As many pairs a well as a study warps.
PARTNERS = 10
# The peer's window, in samples: 25 m either side of the diagonal. Without one it is slower still.
WINDOW = 100

Pairs = Sequence[tuple[int, int]]


def measure(data: Path) -> dict[str, Any]:
    """Both get the same standardised logs and return whole paths, on one thread and with no guide.

    The ratio is the lower of those for four logs and for the gamma ray alone.
    """
    wells = _picked_wells(data / "mcmurray")
    pairs = [
        (a, (a + gap) % len(wells)) for a in range(len(wells)) for gap in range(1, PARTNERS + 1)
    ]
    races = {"four_logs": _race(wells, pairs, 4), "gamma_ray": _race(wells, pairs, 1)}
    return {
        "warp_vs_dtaidistance": min(one["ratio"] for one in races.values()),
        "details": {"pairs": len(pairs), **races},
    }


def _race(wells: Sequence[Signature], pairs: Pairs, logs: int) -> dict[str, float]:
    values = [well.values[:logs] for well in wells]
    filled = [np.ascontiguousarray(np.nan_to_num(own.T), float) for own in values]

    def ours() -> list[Any]:
        detailed = [Warpable.of(with_detail(own)) for own in values]
        return [warp(detailed[a], detailed[b]).forward for a, b in pairs]

    def theirs() -> list[Any]:
        if logs == 1:
            return [
                dtw_cc.warping_path(filled[a][:, 0], filled[b][:, 0], window=WINDOW)
                for a, b in pairs
            ]
        return [
            dtw_cc.warping_path_ndim(filled[a], filled[b], logs, window=WINDOW) for a, b in pairs
        ]

    ours()
    (ours_s, maps), (theirs_s, paths) = race(ours, theirs, rounds=5)
    within = partial(_within_2_m, wells, pairs)
    ours_within, theirs_within = within(maps), within(list(map(_as_map, paths)))
    require(ours_within >= theirs_within, "as many tops are carried to within 2 m")
    return {
        "ratio": theirs_s / ours_s,
        "bedset_s": ours_s,
        "dtaidistance_s": theirs_s,
        "bedset_within_2_m": ours_within,
        "dtaidistance_within_2_m": theirs_within,
    }


def _as_map(path: Sequence[tuple[int, int]]) -> Array:
    own, other = np.array(path).T
    return np.asarray(np.bincount(own, other) / np.bincount(own))


def _within_2_m(wells: Sequence[Signature], pairs: Pairs, maps: Sequence[Array]) -> float:
    """The share of the tops given in both wells that one pair's path carries to within 2 m."""
    errors_m = []
    for (a, b), forward in zip(pairs, maps, strict=True):
        given = {top.name: top.md_m for top in wells[b].tops}
        for top in wells[a].tops:
            if top.name in given:
                carried = np.interp(top.md_m, wells[a].md_m, forward)
                errors_m.append(wells[b].md_at(np.array(carried)) - given[top.name])
    return float(np.mean(np.abs(errors_m) <= 2))


def _picked_wells(folder: Path) -> list[Signature]:
    tops: dict[str, list[Top]] = {}
    with (folder / "tops-known.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            tops.setdefault(row["well"], []).append(Top(row["top"], float(row["md_m"])))
    wells = []
    for uwi, own in tops.items():
        path = folder / "wells" / f"{uwi.replace('/', '-')}.LAS"
        log = read_las(path.read_bytes(), Options(), Report(path.name)).value
        assert isinstance(log, Log)
        wells.append(signature(Well(WellHeader(uwi=uwi), log, tuple(own)), LOGS, STEP_M))
    return wells

"""Wells drilled into the modelled rock, and logged, cored and shot with the usual faults."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import gaussian_filter1d

from bedset.core.arrays import Array, IntArray
from bedset.core.families import CANONICAL_UNITS, Family
from bedset.core.logs import Curve, Log
from bedset.core.tables import Table
from bedset.core.wells import Top, Well, WellHeader
from bedset.study.demo import earth as model
from bedset.study.demo.earth import Earth, Rock
from bedset.study.demo.survey import two_way_time

WELLS = 25
CORED = (6, 8, 12, 17)
PICKED = (0, 4, 6, 12, 18, 20, 24)
DEVIATED = (3, 7, 11, 13, 16, 21)
WITHOUT = {2: Family.SONIC, 9: Family.NEUTRON, 14: Family.SONIC, 22: Family.BULK_DENSITY}
STEP_M, BIT_IN = 0.1524, 8.5

# Two logging companies, with their own mnemonics.
_MNEMONICS = {
    Family.GAMMA_RAY: ("GR", "GR"),
    Family.CALIPER: ("CALI", "HCAL"),
    Family.BIT_SIZE: ("BS", "BS"),
    Family.BULK_DENSITY: ("RHOB", "RHOZ"),
    Family.NEUTRON: ("NPHI", "TNPH"),
    Family.SONIC: ("DT", "DTCO"),
    Family.DEEP_RESISTIVITY: ("ILD", "RT"),
}


@dataclass(frozen=True, eq=False)
class ModelledWell:
    """``well`` is what its owner has; ``rock`` (on the log's depths) and ``tops`` are the truth."""

    well: Well
    rock: Rock
    tops: tuple[Top, ...]


def drill_wells(earth: Earth, random: np.random.Generator) -> list[ModelledWell]:
    return [_drill(earth, number, random) for number in range(WELLS)]


def _drill(earth: Earth, number: int, random: np.random.Generator) -> ModelledWell:
    well = _planned(number, random)
    hole_m = np.arange(1600.0, 2700, 5)
    _, bed = earth.along(*well.position_at(hole_m), well.tvdss_at(hole_m))
    logged = (bed >= random.integers(3, 10)) & (bed < len(earth.top_m) - random.integers(3, 10))
    md_m = np.round(np.arange(*(hole_m[logged][[0, -1]] // STEP_M)) * STEP_M, 4)
    rock, bed = earth.along(*well.position_at(md_m), well.tvdss_at(md_m))
    tops = tuple(
        Top(name, round(float(md_m[np.argmax(bed >= first)]) - STEP_M / 2, 2))
        for name, first in earth.tops.items()
    )
    well = replace(
        well,
        log=Log(md_m, _curves(rock, number, random)),
        tops=tops if number in PICKED else (),
        core=_core(md_m, rock, tops, random) if number in CORED else Table({}),
        checkshots=_checkshots(earth, well, md_m, random),
    )
    return ModelledWell(well, rock, tops)


def _planned(number: int, random: np.random.Generator) -> Well:
    """A well whose target is near a node of a five by five pattern."""
    row, column = divmod(number, 5)
    x_m = model.WEST_M + 520 + 740 * column + random.uniform(-230, 230)
    y_m = model.SOUTH_M + 440 + 530 * row + random.uniform(-170, 170)
    header = WellHeader(f"DEMO-{number + 1:02d}", kb_m=round(random.uniform(24, 36), 1))
    well = Well(header, Log(np.empty(0)))
    if number in DEVIATED:
        md_m = np.arange(0.0, 2700, 30)
        inclination = np.clip((md_m - 1100) / 15, 0, random.uniform(22, 38)).round(2)
        azimuth = ((random.uniform(0, 360) + md_m / 300) % 360).round(2)
        well = replace(well, survey=Table.of(md_m=md_m, inclination=inclination, azimuth=azimuth))
    east, north = well.trajectory.offset_at(np.array([2150.0]))
    return replace(
        well, header=replace(header, x_m=round(x_m - east[0]), y_m=round(y_m - north[0]))
    )


def _curves(rock: Rock, number: int, random: np.random.Generator) -> tuple[Curve, ...]:
    count = len(rock.shale)

    def read(truth: Array, resolution_m: float, noise: float) -> Array:
        jitter = gaussian_filter1d(random.normal(0, 1.9 * noise, count), 1.0)
        return np.asarray(gaussian_filter1d(truth, resolution_m / STEP_M / 2.355) + jitter)

    washout = _washouts(rock.facies, random)
    skips = (random.random(count) < 0.002) * random.uniform(25, 60, count)
    readings = {
        Family.GAMMA_RAY: read(rock.gamma_ray, 0.5, 4.0) + random.normal(0, 8),
        Family.CALIPER: read(BIT_IN + 0.25 * rock.shale + washout, 0.3, 0.05),
        Family.BIT_SIZE: np.full(count, BIT_IN),
        Family.BULK_DENSITY: read(rock.density - 0.09 * washout, 0.45, 0.018),
        Family.NEUTRON: read(rock.neutron + 0.025 * washout, 0.6, 0.014),
        Family.SONIC: read(rock.sonic, 0.6, 1.5) + skips,
        Family.DEEP_RESISTIVITY: np.exp(read(-np.log(rock.conductivity), 0.9, 0.05)),
    }
    return tuple(
        Curve(_MNEMONICS[family][number % 2], values.round(4), CANONICAL_UNITS[family], family)
        for family, values in readings.items()
        if family != WITHOUT.get(number)
    )


def _washouts(facies: IntArray, random: np.random.Generator) -> Array:
    """Inches of hole beyond the bit, in a few stretches of shale."""
    weakness = gaussian_filter1d(random.normal(size=len(facies)), 14)
    caving = np.maximum(weakness / weakness.std() - 1.3, 0) * (facies == model.SHALE)
    return np.asarray(np.minimum(6 * caving, 5))


def _core(md_m: Array, rock: Rock, tops: tuple[Top, ...], random: np.random.Generator) -> Table:
    """Cores of 27 m through the reservoir, each at a driller's depth that is a little off."""
    rows = np.flatnonzero((md_m > tops[1].md_m - 14) & (md_m < tops[-1].md_m + 14))[::2]
    core = ((md_m[rows] - md_m[rows[0]]) // 27).astype(int)
    error_m = random.uniform(-1.6, 1.6) + random.normal(0, 0.12, core.max() + 1)[core]
    plugged = np.where(rock.facies[rows] == model.SHALE, np.nan, 1.0)
    porosity = rock.total_porosity[rows] + random.normal(0, 0.012, len(rows))
    permeability = rock.permeability_md[rows] * 10 ** random.normal(0, 0.25, len(rows))
    return Table.of(
        md_m=(md_m[rows] + error_m).round(2),
        core=core + 1,
        facies=np.array(model.FACIES)[rock.facies[rows]],
        porosity=np.maximum(porosity, 0.005).round(3) * plugged,
        permeability_md=np.maximum(permeability.round(3), 0.001) * plugged,
    )


def _checkshots(earth: Earth, well: Well, logged_m: Array, random: np.random.Generator) -> Table:
    md_m = np.linspace(logged_m[0], logged_m[-1], 9).round(1)
    twt_ms = two_way_time(earth, *well.position_at(md_m), well.tvdss_at(md_m))
    return Table.of(md_m=md_m, twt_ms=(twt_ms + random.normal(0, 0.3, len(md_m))).round(1))

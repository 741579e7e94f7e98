"""Tells carbonate from sandstone, and dolomite from limestone, by the votes of the logs."""

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.families import Family
from bedset.methods.petrophysics.equations import porosity
from bedset.methods.petrophysics.lithology.minerals import CALCITE
from bedset.methods.petrophysics.lithology.shale_lines import ShaleLines, slowness_over_limestone
from bedset.methods.petrophysics.screening.input_logs import (
    DENSITY,
    GAMMA,
    NEUTRON,
    SONIC,
    InputLogs,
)
from bedset.methods.petrophysics.screening.windows import (
    lasting,
    local_percentile,
    running_mean,
    widened,
)

BED_M, FORMATION_M, SUCCESSION_M = 1.5, 40.0, 200.0


def carbonate_odds(logs: InputLogs, lines: ShaleLines, pef: Array, evaporite: Mask) -> Array:
    """The log odds that a sample's matrix is carbonate and not quartz.

    Each log's vote is capped, since its errors are of calibration and do not average out. Rock
    comes in formations, so the clean rock around a bed has a say too.
    """
    md_m, neutron, sonic = logs.log.md_m, logs[NEUTRON], logs[SONIC]
    clay = lines.clay * lines.has_shale
    separation = _separation(logs) - 0.5 * np.maximum(clay - 0.2, 0) * _shale_separation(lines)
    separation[logs.bad_hole] = np.nan
    # Quartz parts the two logs by -0.06, and calcite not at all. Gas parts them further in either.
    by_separation = np.clip((separation + 0.02) / 0.02, -2.5, 1.5)
    by_separation[separation < -0.12] = -1.5
    is_tight = (sonic < 54) | (logs[DENSITY] > 2.68)
    is_firm = (sonic < 100) | (np.isnan(sonic) & ((logs[DENSITY] > 2.2) | (neutron < 0.3)))
    by_default = np.where(is_tight, 1.5, np.where(is_firm, -0.9, -3.0))
    votes = (
        np.where(np.isnan(separation) & np.isnan(pef), by_default, by_separation),
        np.clip((1 - slowness_over_limestone(logs)) / 6, -1.5, 0.75),
        np.clip((pef - 3.1) / 0.35, -4, 4),
        np.interp(logs[GAMMA], (15, 30, 40, 60), (1, 0, 0, -1.5)),
    )
    vote = np.where(neutron > 0.48, -3, np.nansum(votes, axis=0))
    weight = np.clip(1 - 2 * clay, 0.02, 1) * np.where(logs.bad_hole, 0.1, 1)
    weight *= np.where(lines.ordinary & ~logs.not_rock, 1, 1e-3)
    bed, formation = (
        running_mean(md_m, vote * weight, length_m) / running_mean(md_m, weight, length_m)
        for length_m in (BED_M, FORMATION_M)
    )
    # Sand comes with shale. Evaporites, or a long succession with no shale, mean carbonate.
    shale_share = running_mean(md_m, clay > 0.5, SUCCESSION_M)
    by_company = np.interp(shale_share, (0.02, 0.2), (0.6, -0.5)) * (GAMMA in logs)
    by_company += 1.5 * widened(md_m, lasting(md_m, evaporite, 1.0), FORMATION_M / 2)
    # The logs tell the matrix best where there is little else.
    own = np.where(np.isfinite(pef) | (logs[DENSITY] > 2.55), 0.6, 0.3)
    return np.asarray(own * bed + (1 - own) * formation + by_company)


def dolomite_share(logs: InputLogs, lines: ShaleLines, pef: Array) -> Array:
    """Of a carbonate's matrix. Clay parts neutron from density as dolomite does, but is slow."""
    clay = lines.clay * _shale_separation(lines)
    by_separation = (_separation(logs) - clay - 0.02) / 0.09
    by_pef = (5.0 - pef) / 1.7
    by_density = (logs[DENSITY] - 2.71) / 0.1
    share = np.where(np.isnan(by_separation), np.fmax(by_pef, by_density), by_separation)
    share = np.where(np.isnan(by_pef), share, (share + by_pef) / 2)
    share = np.fmin(share, np.fmin(by_pef + 0.2, (8 - slowness_over_limestone(logs)) / 6))
    return np.asarray(np.clip(np.nan_to_num(running_mean(logs.log.md_m, share, BED_M)), 0, 1))


def trusted_pef(logs: InputLogs, lines: ShaleLines) -> Array:
    """The photoelectric factor, less where barite in the mud has raised it past any rock's."""
    log, pef = logs.log, logs[Family.PHOTOELECTRIC]
    highest = local_percentile(log, pef, lines.ordinary, 75)
    in_shale = local_percentile(log, pef, lines.purest_shale, 50)
    is_raised = (highest > 5.6) | (in_shale > 4.3) | (pef > 6) | logs.bad_hole
    return np.where((pef > 1.2) & (~is_raised | (pef < 2.6)), pef, np.nan)


def _separation(logs: InputLogs) -> Array:
    return logs[NEUTRON] - porosity.from_density(logs[DENSITY], matrix=CALCITE.density)


def _shale_separation(lines: ShaleLines) -> Array:
    neutron, density = lines.shale_point
    return neutron - porosity.from_density(density, matrix=CALCITE.density)

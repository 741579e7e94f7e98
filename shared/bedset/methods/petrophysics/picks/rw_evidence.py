"""What one well says of its water, interval by interval. Every resistivity here is at 25 C."""

from dataclasses import asdict, dataclass

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.tables import Table
from bedset.methods.petrophysics.equations import porosity, shaly_sand
from bedset.methods.petrophysics.equations.water_resistivity import (
    BRINE_OHMM,
    STANDARD_C,
    at_temperature,
)
from bedset.methods.petrophysics.interpretation.pay import Pay
from bedset.methods.petrophysics.lithology.minerals import DRY_CLAY
from bedset.methods.petrophysics.parameters.overrides import Method
from bedset.methods.petrophysics.picks.rw_in_well import rw_by_sp
from bedset.methods.petrophysics.screening.input_logs import DENSITY
from bedset.methods.petrophysics.screening.windows import percentile, running_mean

MOST_SHALE, LEAST_POROSITY, LEAST_TIGHT_POROSITY = 0.3, 0.08, 0.04
LEAST_LEG_M = 3.0
_CLUSTER_DECADES = 0.15


@dataclass(frozen=True)
class Leg:
    """The lowest cluster of apparent Rw in clean, porous rock: a water leg, if there is any.

    ``leg_share`` is its part of that rock. It is flat if it keeps one apparent Rw while its
    porosity varies, as water does; in oil the better rock is the drier.
    """

    leg_rw: float = np.nan
    leg_m: float = 0.0
    leg_share: float = 0.0
    is_flat: bool = False


def rw_evidence(rock: Pay) -> Table:
    """A row for each interval of the well that has a resistivity.

    Beside its leg, ``driest_rw`` is the highest apparent Rw of its porous rock, and ``seal_rw``
    that of its shale, or else of its tight rock, which hold water even in an oil column. ``sp_rw``
    and ``header_rw`` are from those sources.
    """
    zonation, resistivity = rock.table.zonation, rock.resistivity
    well, md_m = zonation.well, zonation.well.log.md_m
    if np.isnan(resistivity).all():
        return Table({})
    cooled = at_temperature(1.0, measured_c=rock.temperature_c, formation_c=STANDARD_C)
    apparent = rock.parameters.by_method("saturation", lambda one: _apparent_rw(rock, one)) * cooled
    # Far under any brine is a conductive mineral or a bad log.
    is_clean = (rock.shale_or_none < MOST_SHALE) & (apparent > BRINE_OHMM / 3)
    is_clean &= ~rock.bad_hole & ~rock.has_no_pores
    is_porous = is_clean & (rock.porosity >= LEAST_POROSITY)
    is_tight = is_clean & ~is_porous & (rock.porosity >= LEAST_TIGHT_POROSITY)
    decades, pores = (_smoothed(md_m, one, is_porous) for one in (apparent, rock.porosity))
    in_shale, by_sp = _shale_rw(rock) * cooled, rw_by_sp(rock) * cooled
    is_carbonate = np.broadcast_to(rock.is_carbonate, md_m.shape)
    has_shale, step_m, rows = np.isfinite(in_shale).any(), well.log.step_m, []
    for part, own in zip(zonation.intervals, zonation.interval_rows, strict=True):
        logged = np.isfinite(resistivity[own])
        if not logged.any():
            continue
        porous = is_porous[own]
        seal = in_shale[own] if has_shale else apparent[own][is_tight[own]]
        middle_m = np.array([np.median(md_m[own][porous if porous.any() else logged])])
        rows.append(
            {
                "zone": part.name,
                "top_md_m": part.top_md_m,
                "base_md_m": part.base_md_m,
                "tvdss_m": float(well.tvdss_at(middle_m)[0]),
                **asdict(_leg(decades[own][porous], pores[own][porous], step_m)),
                "is_carbonate": 2 * is_carbonate[own][porous].sum() > porous.sum(),
                "driest_rw": 10 ** percentile(decades[own][porous], 95),
                "has_shale": has_shale,
                "seal_rw": _typical(seal, step_m),
                "sp_rw": _typical(by_sp[own][porous], step_m),
                "header_rw": _header_rw(rock),
            }
        )
    x_m, y_m = well.position_at(np.array([row["top_md_m"] for row in rows]))
    return Table.from_rows(rows).with_columns(x_m=x_m, y_m=y_m)


def _apparent_rw(rock: Pay, method: Method) -> Array:
    """The Rw at which the rock would be full of water; missing where shale conducts most."""
    pores = 1 / rock.resistivity
    if method in ("simandoux", "thomas_stieber"):
        pores = pores - rock.shale_or_none / rock.rsh
    elif method == "indonesia":
        shale = shaly_sand.indonesia_shale(rock.shale_or_none, rock.rsh)
        pores = np.maximum(np.sqrt(pores) - np.sqrt(shale), 0) ** 2
    pores = np.where(pores * rock.resistivity > 0.4, pores, np.nan)
    return np.asarray(rock.porosity**rock.m / (rock.parameters["a"] * pores))


def _shale_rw(rock: Pay) -> Array:
    """Clay's grains are denser than quartz, which matters to the few pores of a deep shale."""
    by_density = porosity.from_density(rock.log(DENSITY), matrix=DRY_CLAY.density)
    pores = np.where(np.isnan(by_density), rock.total_porosity, by_density)
    is_shale = rock.table.lithology.lines.purest_shale & ~rock.bad_hole & (pores > 0.05)
    pores = np.where(is_shale, np.minimum(pores, 0.5), np.nan)
    return np.asarray(pores**rock.m * rock.resistivity / rock.parameters["a"])


def _header_rw(rock: Pay) -> float:
    """With no temperature beside it, the value is taken as at the bottom of the hole."""
    header = rock.table.zonation.well.header
    if not header.rw_ohmm:
        return np.nan
    measured_c = header.rw_temperature_c or float(np.nanmax(rock.temperature_c))
    return float(at_temperature(header.rw_ohmm, measured_c=measured_c, formation_c=STANDARD_C))


def _smoothed(md_m: Array, values: Array, among: Mask) -> Array:
    """Logarithms over a metre, since resistivity does not see the thin beds that density does."""
    return running_mean(md_m, np.log10(np.where(among, values, np.nan)), 1.0)


def _typical(values: Array, step_m: float) -> float:
    known = values[np.isfinite(values)]
    return percentile(known, 50) if len(known) * step_m >= 1 else np.nan


def _leg(decades: Array, log_porosity: Array, step_m: float) -> Leg:
    """Hydrocarbons only raise the apparent Rw, so the search climbs to the lowest cluster from the
    low tail, which by itself is noise.
    """
    least = max(round(LEAST_LEG_M / max(step_m, 0.01)), 4)
    if len(decades) < least:
        return Leg()
    ordered = np.sort(decades)
    centre = ordered[max(least // 2, len(ordered) // 50)]
    for _ in range(30):
        low, high = np.searchsorted(ordered, [centre - _CLUSTER_DECADES, centre + _CLUSTER_DECADES])
        centre, last = ordered[low:high].mean(), centre
        if abs(centre - last) < 1e-3:
            break
    near = np.abs(decades - centre) < 2 * _CLUSTER_DECADES
    leg_m, share = float((high - low) * step_m), float((high - low) / len(ordered))
    is_flat = leg_m >= 10 and near.mean() > 0.6 and _is_flat(decades[near], log_porosity[near])
    return Leg(float(10**centre), leg_m, share, bool(is_flat))


def _is_flat(decades: Array, log_porosity: Array) -> bool:
    """At irreducible saturation apparent Rw goes as porosity squared, and in water not at all."""
    if percentile(log_porosity, 90) - percentile(log_porosity, 10) < np.log10(1.3):
        return False
    return bool(np.polyfit(log_porosity, decades, 1)[0] < 0.8)

"""The wells' samples between a reservoir's surfaces."""

from collections.abc import Sequence

import numpy as np

from bedset.core.arrays import Array
from bedset.core.families import Family
from bedset.core.logs import Log
from bedset.core.passes import shared_thickness
from bedset.core.tables import Table
from bedset.core.wells import Well
from bedset.methods.correlation.beds import facies_curve, facies_names
from bedset.methods.mapping.depth.layers import Layer, Places
from bedset.methods.mapping.wells.zones import ALL

UNKNOWN = "unknown"
# The surfaces are worked out this often along a hole.
_STATION_M = 10.0


def reservoir_samples(well: Well, surfaces: Sequence[Layer]) -> Table:
    """A row for each sample that lies between the first surface and the last.

    ``level`` counts zones down from the top, so 1.5 is half-way through the second. ``share`` is
    how much of its zone a sample stands for, and samples at one level share it. With no
    petrophysics, all rock that has a porosity is net.
    """
    log = well.log
    if len(log) < 2:
        return Table({})
    level, zone_m = levels_at(well, surfaces, log.md_m)
    porosity = _porosity(log)
    inside = np.isfinite(level)
    if not inside.any():
        return Table({})
    edges_m = np.column_stack(log.cells_m)[inside].ravel()
    share = shared_thickness(levels_at(well, surfaces, edges_m, is_held=True)[0])[::2]
    net = log["RESERVOIR"] if "RESERVOIR" in log else np.where(np.isnan(porosity), np.nan, 1.0)
    x_m, y_m = well.position_at(log.md_m)
    measured = Table.of(
        label=np.full(len(log), well.label),
        x_m=x_m,
        y_m=y_m,
        tvdss_m=well.tvdss_at(log.md_m),
        level=level,
        facies=_facies(well),
        net=np.where((net == 1) & np.isnan(porosity), np.nan, net),
        porosity=porosity,
        water_saturation=_result(log, "SW", Family.WATER_SATURATION),
        permeability_md=_result(log, "PERM", Family.PERMEABILITY),
    )
    return measured.rows(inside).with_columns(share=share, thickness_m=share * zone_m[inside])


def levels_at(
    well: Well, surfaces: Sequence[Layer], md_m: Array, is_held: bool = False
) -> tuple[Array, Array]:
    """The level at some depths, and the thickness of the zone there.

    Beyond the reservoir the level is NaN, unless it ``is_held`` to the nearer end.
    """
    count = int(np.ptp(md_m) // _STATION_M) + 2
    stations_m = np.linspace(md_m.min(), md_m.max() + 1e-6, count)
    stations = Places(np.column_stack(well.position_at(stations_m)))
    depths_m = np.array([np.interp(md_m, stations_m, stations.depth(one)) for one in surfaces])
    tvdss_m, zones_m = well.tvdss_at(md_m), np.maximum(np.diff(depths_m, axis=0), 1e-9)
    level = np.clip((tvdss_m - depths_m[:-1]) / zones_m, 0, 1).sum(axis=0)
    zone_m = zones_m[np.minimum(level.astype(int), len(zones_m) - 1), np.arange(len(md_m))]
    is_inside = (tvdss_m >= depths_m[0]) & (level < len(zones_m))
    return np.where(is_inside | is_held, level, np.nan), zone_m


def _result(log: Log, mnemonic: str, family: Family) -> Array:
    return log[mnemonic] if mnemonic in log else log.values_or_nan(family)


def _porosity(log: Log) -> Array:
    """The one that the saturation is a share of, which the bulk volume of water tells."""
    effective = _result(log, "PHIE", Family.EFFECTIVE_POROSITY)
    usual = (
        effective if np.isfinite(effective).any() else _result(log, "PHIT", Family.TOTAL_POROSITY)
    )
    if "BVW" not in log or "SW" not in log or "RESERVOIR" not in log:
        return usual
    return np.where(log["SW"] > 0, log["BVW"] / np.maximum(log["SW"], 1e-9), usual)


def _facies(well: Well) -> Array:
    if not (curve := facies_curve(well)):
        return np.full(len(well.log), ALL)
    names = facies_names(curve)
    return np.array([names.get(code, UNKNOWN) for code in curve.values.round().tolist()])

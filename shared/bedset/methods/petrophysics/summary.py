"""Totals an evaluated well: by zone and facies, with ranges, and what the totals hang on."""

from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.core.tables import Table
from bedset.methods.petrophysics.evaluation import Evaluation
from bedset.methods.petrophysics.parameters.zonation import ALL, Zonation
from bedset.methods.petrophysics.totals.cutoff_sensitivity import sensitivity
from bedset.methods.petrophysics.totals.flags_and_rocks import flag_totals, lithology_totals
from bedset.methods.petrophysics.totals.net_pay import totals
from bedset.methods.petrophysics.totals.pay_intervals import pay_intervals
from bedset.methods.petrophysics.totals.thickness import Slices
from bedset.methods.petrophysics.uncertainty.monte_carlo import MonteCarlo
from bedset.methods.petrophysics.uncertainty.options import Uncertainty


@dataclass(frozen=True, eq=False)
class Summary:
    """``zones`` has a row for each zone and facies, then one for the zone with the facies "all".
    ``well`` has the same for all zones together.
    """

    zones: Table
    well: Table
    sensitivity: Table
    drivers: Table
    lithology: Table
    flags: Table
    pay_intervals: Table


def summarise(evaluation: Evaluation, uncertainty: Uncertainty | None = None) -> Summary:
    """``Uncertainty(realisations=0)`` leaves out the ranges and their drivers."""
    rock, plan = evaluation.rock, uncertainty or Uncertainty()
    zonation = rock.table.zonation
    slices = Slices.of(zonation)
    columns, drivers = totals(rock, slices), Table({})
    if plan.realisations and "PAY" in evaluation.log:
        monte_carlo, untold = MonteCarlo(evaluation, slices, plan), np.isnan(columns["net_pay_m"])
        for name, values in monte_carlo.ranges().items():
            columns[name] = np.where(untold, np.nan, values)
        drivers = monte_carlo.drivers()
    listed = columns["gross_m"] > 0
    listed[:, -1] = True
    listed[:, :-1] &= bool(zonation.facies_codes)
    zone, facies = np.nonzero(listed)
    table = Table.of(
        zone=np.array([*slices.zone_names, ALL])[zone],
        facies=np.array([*slices.facies_names, ALL])[facies],
        **{name: values[zone] for name, values in _places(zonation, slices).items()},
        **{name: values[listed] for name, values in columns.items()},
    )
    is_whole = zone == len(slices.zone_names)
    return Summary(
        zones=table.rows(~is_whole),
        well=table.rows(is_whole),
        sensitivity=sensitivity(rock, slices),
        drivers=drivers,
        lithology=lithology_totals(rock),
        flags=flag_totals(rock),
        pay_intervals=pay_intervals(rock, slices),
    )


def _places(zonation: Zonation, slices: Slices) -> dict[str, Array]:
    """Where each zone is, and last the whole well. One that is met twice is placed by its first."""
    well, zones = zonation.well, zonation.zones
    firsts = [next(zone for zone in zones if zone.name == name) for name in slices.zone_names]
    top_m = np.array([zone.top_md_m for zone in (*firsts, zones[0])])
    base_m = np.array([zone.base_md_m for zone in (*firsts, zones[-1])])
    x_m, y_m = well.position_at((top_m + base_m) / 2)
    return {
        "x_m": x_m,
        "y_m": y_m,
        "top_md_m": top_m,
        "base_md_m": base_m,
        "top_tvdss_m": well.tvdss_at(top_m),
    }

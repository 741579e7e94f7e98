"""Gathers the samples of a water zone from several wells, and fits their water line."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bedset.core.errors import InvalidInput
from bedset.core.tables import Table
from bedset.core.wells import Well
from bedset.methods.petrophysics.equations import water_resistivity
from bedset.methods.petrophysics.evaluation import interpret
from bedset.methods.petrophysics.parameters.core_models import Calibration
from bedset.methods.petrophysics.parameters.overrides import Rule


@dataclass(frozen=True)
class WaterZone:
    """Rock that holds only water. ``place`` names its zones and facies; ``m`` holds the slope."""

    place: Rule
    top_md_m: float = -np.inf
    base_md_m: float = np.inf
    top_tvdss_m: float = -np.inf
    max_shale_volume: float = 0.15
    min_porosity: float = 0.05
    m: float | None = None

    def __post_init__(self) -> None:
        Rule({} if self.m is None else {"m": self.m})
        if self.top_md_m >= self.base_md_m:
            raise InvalidInput("'top_md_m' must be less than 'base_md_m'.", "top_md_m")
        for name in ("max_shale_volume", "min_porosity"):
            if not 0 <= getattr(self, name) <= 1:
                raise InvalidInput(f"'{name}' must be between 0 and 1.", name)


def water_samples(
    well: Well, rules: Sequence[Rule], calibration: Calibration | None, zone: WaterZone, most: int
) -> Table:
    """Up to ``most`` of a well's clean, porous samples in the zone, evenly spread."""
    # The fitted Rw will be given, so the logs are read as they are with a given one.
    rock = interpret(well, [Rule({"rw": 1.0}), *rules], calibration)
    zonation, md_m = rock.table.zonation, well.log.md_m
    columns = {
        "md_m": md_m,
        "porosity": rock.porosity,
        "resistivity_ohmm": rock.resistivity,
        "temperature_c": np.broadcast_to(rock.temperature_c, md_m.shape),
        "a": np.broadcast_to(rock.parameters["a"], md_m.shape),
    }
    inside = rock.parameters.at_samples(zonation.cells_of(zone.place)) & ~rock.bad_hole
    inside &= (md_m >= zone.top_md_m) & (md_m <= zone.base_md_m)
    inside &= well.tvdss_at(md_m) >= zone.top_tvdss_m
    inside &= (rock.shale_or_none <= zone.max_shale_volume) & (rock.porosity > zone.min_porosity)
    rows = np.flatnonzero(inside & np.isfinite(list(columns.values())).all(axis=0))
    table = Table({"well": np.full(len(md_m), well.label), **columns})
    return table.rows(rows[:: len(rows) // (most + 1) + 1])


def fit(samples: Table, m: float | None) -> tuple[water_resistivity.WaterLine, float]:
    """The water line at the samples' mean temperature, and that temperature."""
    mean_c = float(samples["temperature_c"].mean()) if len(samples) else np.nan
    resistivity = water_resistivity.at_temperature(
        samples["resistivity_ohmm"], measured_c=samples["temperature_c"], formation_c=mean_c
    )
    return water_resistivity.pickett(samples["porosity"], resistivity, a=samples["a"], m=m), mean_c

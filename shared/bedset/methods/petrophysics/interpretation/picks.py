"""Picks the clean line, the shale point and the water's resistivity from a well's own logs."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.caching import cached_property
from bedset.core.notes import Note
from bedset.methods.petrophysics.equations import porosity, saturation, water
from bedset.methods.petrophysics.interpretation.pay import Pay
from bedset.methods.petrophysics.interpretation.rock import DENSITY, GAMMA, NEUTRON
from bedset.methods.petrophysics.parameters.catalogue import PARAMETERS
from bedset.methods.petrophysics.parameters.overrides import Method
from bedset.methods.petrophysics.parameters.zonation import Layout

LEAST_THICKNESS_M = 10.0  # of rock to pick a line from
LEAST_CONTRAST_API = 20.0
HOT_SHALE_API = 160.0
LEAST_WATER_M = 3.0
# Sands that all read this many times their shales' apparent Rw are taken to hold no water leg.
NO_WATER_RATIO = 3.0


@dataclass(frozen=True, eq=False)
class Picks:
    """``rock`` is the whole well. Each pick broadcasts to the layout's cells."""

    rock: Pay

    def __call__(self, name: str) -> Array:
        at = self.rock.at
        shale_logs: dict[str, Callable[[], Array]] = {
            "shale_density": lambda: at.log(DENSITY),
            "shale_neutron": lambda: at.log(NEUTRON),
            "shale_porosity": lambda: self.rock.total_porosity,
            "shale_resistivity": lambda: self.rock.resistivity,
        }
        if name in shale_logs:
            picked = self._in_shale(shale_logs[name]())
        else:
            picked = {"gr_clean": self._clean, "gr_shale": self._shale, "rw": self._rw}[name]()
        return np.asarray(np.clip(picked, PARAMETERS[name].low, PARAMETERS[name].high))

    @property
    def _layout(self) -> Layout:
        return self.rock.at.sheet.layout

    @cached_property
    def _separation(self) -> Array:
        at = self.rock.at
        return at.log(NEUTRON) - porosity.from_density(at.log(DENSITY))

    @cached_property
    def _shaliness(self) -> Array:
        """Gamma ray, or else the neutron's excess over density porosity; missing in bad hole."""
        values = self.rock.at.log(GAMMA) if self.rock.at.has(GAMMA) else self._separation
        good = np.where(self._layout.well.log.good_hole, values, np.nan)
        return good if np.isfinite(good).any() else values

    @cached_property
    def _ends(self) -> tuple[float, float]:
        known = self._shaliness[np.isfinite(self._shaliness)]
        low, high = np.percentile(known, (2, 95)) if len(known) else (np.nan, np.nan)
        return float(low), float(high)

    @cached_property
    def _index(self) -> Array:
        low, high = self._ends
        return (self._shaliness - low) / max(high - low, 1e-9)

    @cached_property
    def _shales(self) -> list[tuple[int, Mask]]:
        """The purest shale of each interval that is mostly shale, or else of the whole well."""
        layout, known = self._layout, np.isfinite(self._index)
        shaly = layout.is_shale[layout.facies] & known
        if not self._is_thick(shaly):
            shaly = (self._index > 0.5) | ((self._separation > 0.15) & (self._index > 0.25))
        found = []
        for place in range(len(layout.intervals)):
            inside = known & (layout.interval == place)
            if self._is_thick(own := shaly & inside) and 2 * own.sum() >= inside.sum():
                found.append((place, self._top_quarter(own)))
        return found or [(0, self._top_quarter(shaly))]

    def _top_quarter(self, among: Mask) -> Mask:
        return (
            among & (self._index >= np.percentile(self._index[among], 75)) if among.any() else among
        )

    def _is_thick(self, among: Mask) -> bool:
        return bool(np.count_nonzero(among) * self._layout.well.log.step_m >= LEAST_THICKNESS_M)

    def _in_shale(self, values: Array) -> Array:
        """A log's median in each interval's shale. Other intervals take it from those around."""
        middles_m, known = self._layout.middles_m, np.isfinite(values)
        own = {place: values[pure & known] for place, pure in self._shales}
        medians = {place: np.median(found) for place, found in own.items() if len(found)}
        if not medians:
            # The log does not reach the best shales, so the shaliest rock that it has must do.
            shaliest = values[self._top_quarter(known & np.isfinite(self._index))]
            return np.asarray(np.median(shaliest) if len(shaliest) else np.nan)
        lenders = [place for place in medians if place not in self._hot] or list(medians)
        picked = np.interp(middles_m, middles_m[lenders], [medians[place] for place in lenders])
        picked[list(medians)] = list(medians.values())
        return np.asarray(picked[:, None])

    @cached_property
    def _hot(self) -> set[int]:
        """The intervals of organic shale, which is no guide to the shale in any other."""
        shales = ((place, self._shaliness[pure]) for place, pure in self._shales if pure.any())
        return {place for place, gamma_ray in shales if np.median(gamma_ray) > HOT_SHALE_API}

    def _shale(self) -> Array:
        low, high = self._ends
        if high - low < 1.5 * LEAST_CONTRAST_API:
            self._warn(
                f"Gamma ray spans only {low:.0f} to {high:.0f} gAPI, so the well may lack clean "
                "rock or shale to pick from. Give 'gr_clean' and 'gr_shale'."
            )
        floor = self.rock.at.sheet.numbers("gr_clean").max(axis=1, keepdims=True)
        return np.asarray(np.fmax(self._in_shale(self._shaliness), floor + LEAST_CONTRAST_API))

    def _clean(self) -> Array:
        """A clean facies has its own line, and another in each interval where it is thick."""
        layout = self._layout
        lines = np.full(layout.shape, self._ends[0])
        for facies in np.flatnonzero(layout.occupied.any(axis=0)):
            own = (layout.facies == facies) & np.isfinite(self._index)
            lines[:, facies] = self._line_if_clean(own, lines[0, facies])
            for place in np.flatnonzero(layout.occupied[:, facies]):
                inside = own & (layout.interval == place)
                lines[place, facies] = self._line_if_clean(inside, lines[place, facies])
        return lines

    def _line_if_clean(self, among: Mask, otherwise: float) -> float:
        if not self._is_thick(among) or np.median(self._index[among]) > 0.25:
            return otherwise
        return float(np.percentile(self._shaliness[among], 5))

    def _rw(self) -> Array:
        """One salinity for the well, taken to each interval's temperature."""
        rock, log = self.rock, self._layout.well.log
        temperature_c = np.broadcast_to(rock.temperature_c, log.md_m.shape)
        cooled = water.at_temperature(1.0, measured_c=temperature_c, formation_c=20.0)
        apparent = rock.at.by_method("saturation", self._apparent_rw) * cooled
        sands = (rock.shale_or_none < 0.35) & (rock.porosity > 0.1) & (apparent > 0) & log.good_hole
        least = int(LEAST_WATER_M / max(log.step_m, 0.01))
        rw, source = water.lowest_cluster(apparent[sands], least), "the wettest clean rock"
        in_total = rock.total_porosity**rock.m * rock.resistivity / rock.at["a"] * cooled
        shales = in_total[np.any([pure for _, pure in self._shales], axis=0) & (in_total > 0)]
        if len(shales) and not rw <= NO_WATER_RATIO * np.median(shales):
            rw, source = float(np.median(shales)), "the shales, as no clean rock looks wet"
        if np.isnan(rw):
            self._warn("No rock in the well tells the water's resistivity. Give 'rw'.")
            return np.asarray(np.nan)
        known = np.isfinite(temperature_c)
        formation_c = np.interp(self._layout.middles_m, log.md_m[known], temperature_c[known])
        self._warn(
            f"Rw is a guess from {source}. Saturation and pay rest on it: give 'rw', or name a "
            "water zone for a Pickett fit."
        )
        return water.at_temperature(rw, measured_c=20.0, formation_c=formation_c[:, None])

    def _apparent_rw(self, method: Method) -> Array:
        """The Rw at which the rock would be full of water; missing where shale conducts most."""
        rock = self.rock
        pores = 1 / rock.resistivity
        if method == "simandoux":
            pores = pores - rock.shale_or_none / rock.rsh
        elif method == "indonesia":
            shale = saturation.indonesia_shale(rock.shale_or_none, rock.rsh)
            pores = np.maximum(np.sqrt(pores) - np.sqrt(shale), 0) ** 2
        pores = np.where(pores * rock.resistivity > 0.4, pores, np.nan)
        return np.asarray(rock.porosity**rock.m / (rock.at["a"] * pores))

    def _warn(self, message: str) -> None:
        self.rock.at.sheet.notes.append(Note(message))

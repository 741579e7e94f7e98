"""Modelled traps, made without kriging: folds, a fault, and an overburden of real-looking parts."""

from dataclasses import dataclass

import numpy as np

from bedset.core.tables import Table
from bedset.methods.mapping.depth.horizons import Horizon

ORIGIN = np.array([430_000.0, 6_750_000.0])
LENGTH_M = 8000.0


def nodes(count):
    axis = np.linspace(0, LENGTH_M, count)
    return ORIGIN + np.column_stack([one.ravel() for one in np.meshgrid(axis, axis)])


@dataclass
class Trap:
    """A faulted dome of sand at 2 to 3 km, under the sea, a channel, a gas cloud and a wedge."""

    seed: int

    def __post_init__(self):
        random = np.random.default_rng(self.seed)
        self._draws = random.uniform(-1, 1, (12, 8))
        self.crest_m, self.relief_m = random.uniform((2000, 200), (3000, 400))
        self.contact_m = self.top(nodes(41)).min() + random.uniform(0.35, 0.55) * self.relief_m
        # Wells are drilled where oil is hoped for, and a few on the flanks.
        places = ORIGIN + random.uniform(0.15, 0.85, (400, 2)) * LENGTH_M
        hope = self.top(places) < self.contact_m + random.choice([0, 60], 400)
        wells = []
        for place in places[np.argsort(~hope, kind="stable")]:
            if len(wells) < 9 and all(np.hypot(*(place - other)) > 500 for other in wells):
                wells.append(place)
        self.wells_m = np.array(wells)

    def _plan(self, places_m, part, scale=1.0):
        """Places from -1 to 1, turned and shifted at random for each part of the model."""
        turn, east, north = self._draws[part, :3]
        flat = ((places_m - ORIGIN) / LENGTH_M * 2 - 1) @ [1, 1j]
        flat = (flat - scale * (east + 1j * north) / 2) * np.exp(1j * np.pi * turn)
        return flat.real, flat.imag

    def _ripples(self, places_m, part, waves):
        u, v = self._plan(places_m, part)
        return np.sin(waves * u + 2 * np.sin(waves * v / 2)) * np.cos(0.7 * waves * v)

    def top(self, places_m):
        u, v = self._plan(places_m, 0, 0.2)
        dome = 1 - np.exp(-((u / 0.75) ** 2) - (v / 0.55) ** 2)
        fault = 20 * self._draws[1, 3] * np.tanh(30 * self._plan(places_m, 1)[0])
        return self.crest_m + self.relief_m * dome + fault + 8 * self._ripples(places_m, 2, 7)

    def base(self, places_m):
        wedge = 1 + 0.25 * self._plan(places_m, 3)[0] + 0.12 * self._ripples(places_m, 4, 5)
        return self.top(places_m) + (70 + 30 * self._draws[3, 3]) * wedge

    def times(self, places_m):
        """Two-way times of the top and the base, through V = V0 + kZ, with errors of picking."""
        size, top_m = self._draws[:, 4], self.top(places_m)
        sea_m = 130 + 25 * self._plan(places_m, 5)[0]
        start = 1750 * (1 + 0.012 * size[6] * self._plan(places_m, 6)[0])
        k = 0.45 + 0.15 * size[7]
        top_ms = 2000 * (sea_m / 1480 + np.log1p(k * (top_m - sea_m) / start) / k)
        u, v = self._plan(places_m, 8)
        top_ms += 10 * size[8] * np.exp(-(((v - 0.2 * np.sin(4 * u)) / 0.15) ** 2))
        top_ms += 12 * abs(size[9]) * np.exp(-((np.hypot(*self._plan(places_m, 9)) / 0.3) ** 2))
        base_ms = top_ms + 2000 * (self.base(places_m) - top_m) / (3300 + 300 * size[10] * u)
        return [t + 1.5 * self._ripples(places_m, n, 23) for t, n in ((top_ms, 10), (base_ms, 11))]

    def horizons(self, count=41):
        places_m = nodes(count)
        return {
            name: Horizon(name.lower(), places_m, twt_ms, is_time=True)
            for name, twt_ms in zip(("Top", "Base"), self.times(places_m), strict=True)
        }

    def picks(self):
        return picks_of(self.wells_m, Top=self.top(self.wells_m), Base=self.base(self.wells_m))

    def bulk_m3(self):
        places_m = nodes(201)
        above_m = np.minimum(self.base(places_m), self.contact_m) - self.top(places_m)
        return np.maximum(above_m, 0).sum() * (LENGTH_M / 200) ** 2


def picks_of(places_m, **depths_m):
    """From the shallowest top down."""
    bases = [*list(depths_m)[1:], ""]
    rows = [
        {"well": f"W{well}", "label": f"W{well}", "top": top, "base": base, "divides": 1}
        | {"x_m": x_m, "y_m": y_m, "tvdss_m": own[well], "uncertainty_m": 0}
        for (top, own), base in zip(depths_m.items(), bases, strict=True)
        for well, (x_m, y_m) in enumerate(places_m)
        if np.isfinite(own[well])
    ]
    return Table.from_rows(rows)


def write_trap(trap, folder, saturation=None):
    """Wells of clean sand of 25% porosity, and two horizons in time. Returns the files."""
    saturation = saturation or (lambda height_m: np.minimum(1, 0.9 * height_m**-0.4))
    folder.mkdir(exist_ok=True)
    wells, tops = ["well,x_m,y_m,kb_m"], ["well,top,md_m"]
    logs = ["well,md_m,GR [gAPI],RHOB [g/cm3],RT [ohm.m]"]
    cuts = zip(trap.wells_m, trap.top(trap.wells_m), trap.base(trap.wells_m), strict=True)
    for number, ((x_m, y_m), top_m, base_m) in enumerate(cuts):
        wells.append(f"W{number},{x_m},{y_m},30")
        tops += [f"W{number},TopSand,{top_m + 30}", f"W{number},BaseSand,{base_m + 30}"]
        for depth_m in np.arange(round(top_m) - 30, base_m + 30, 0.5):
            water = saturation(max(trap.contact_m - depth_m, 1e-9))
            sand = f"20,{2.65 - 0.25 * 1.65},{0.05 / (0.25 * water) ** 2}"
            rock = sand if top_m <= depth_m < base_m else "120,2.5,2"
            logs.append(f"W{number},{depth_m + 30},{rock}")
    files = {"wells.csv": wells, "tops.csv": tops, "logs.csv": logs}
    for name, horizon in zip(("TopSand", "BaseSand"), trap.horizons(81).values(), strict=True):
        rows = zip(*horizon.places_m.T, horizon.levels, strict=True)
        files[f"{name}.dat"] = ["x_m y_m twt_ms", *(f"{x} {y} {t:.2f}" for x, y, t in rows)]
    for name, lines in files.items():
        (folder / name).write_text("\n".join(lines) + "\n")
    return [folder / name for name in files]

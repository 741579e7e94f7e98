"""A well's logs and results, in the trade's conventions: depth down, on the customary scales."""

from collections.abc import Callable

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from numpy.typing import NDArray

from bedset.core.arrays import Array, nearest
from bedset.core.families import Family
from bedset.core.logs import Curve, Log
from bedset.core.tables import is_text
from bedset.core.wells import Well
from bedset.methods.conditioning.cores import POINT_REACH_M
from bedset.study.plots.colours import ALERT, INK, Palette
from bedset.study.plots.log_frame import Track, add_surround, new_tracks, rulings
from bedset.study.plots.log_scales import (
    COMPUTED,
    DENSITY,
    FLAG_COLOURS,
    GREEN,
    LITHOLOGY_COLOURS,
    LOGGED,
    NEUTRON,
    SAND,
    Scale,
    fitted_to,
)

# Filled tracks are drawn as images of this many rows, which is quick however long the well.
_ROWS = 1500

Draw = Callable[[Track], None]
Plan = tuple[float, Draw]  # a track's width, and what draws it


def log_figure(well: Well, palette: Palette, md_m: tuple[float, float] | None = None) -> Figure:
    """Logs, then core beside predicted facies with their probabilities, then petrophysics.

    ``md_m`` is the top and base of the part to draw; by default, all that is logged.
    """
    painter = _Painter(well, palette, md_m)
    plans = [*painter.zones(), *painter.curves(LOGGED), *painter.facies()]
    plans += [*painter.lithology(), *painter.curves(COMPUTED), *painter.flags()]
    figure, tracks = new_tracks([width for width, _ in plans])
    [axes] = figure.axes
    axes.set_ylim(painter.md_m[-1], painter.md_m[0])
    for track, (_, draw) in zip(tracks, plans, strict=True):
        draw(track)
    axes.vlines(painter.rulings, *axes.get_ylim(), "#e3e7eb", lw=0.5, zorder=1)
    axes.hlines(_boundaries(well), *axes.get_xlim(), INK, lw=0.5)
    add_surround(figure, well, painter.legend)
    return figure


class _Painter:
    """Each method gives the tracks of one kind that the well has data for."""

    def __init__(self, well: Well, palette: Palette, md_m: tuple[float, float] | None) -> None:
        log = well.log
        if md_m:
            first, last = np.searchsorted(log.md_m, md_m)
            log = log.rows(slice(max(first - 1, 0), last + 1))
        self.well, self.log, self.palette = well, log, palette
        self.md_m = np.linspace(*_extent(log), _ROWS)
        self.rows = nearest(log.md_m, self.md_m)
        self.legend: dict[str, str] = {}
        self.rulings: list[float] = []

    def zones(self) -> list[Plan]:
        def draw(track: Track) -> None:
            shallowest, deepest = self.md_m[0], self.md_m[-1]
            for zone in self.well.zones:
                top, base = max(zone.top_md_m, shallowest), min(zone.base_md_m, deepest)
                colour = self.palette.zone(zone.name)
                size = track.width, max(base - top, 0)
                track.axes.add_artist(Rectangle((track.left, top), *size, color=colour, lw=0))
                if (base - top) / (deepest - shallowest) > 0.0085 * len(zone.name):
                    x, y = float(track.x(0.5)), (top + base) / 2
                    track.axes.text(x, y, zone.name, rotation=90, ha="center", va="center", size=7)
            track.add_title("Zone")

        return [(0.24, draw)] if self.well.tops else []

    def curves(self, tracks: tuple[tuple[Scale, ...], ...]) -> list[Plan]:
        present = (
            [fitted_to(scale, self.log) for scale in track if scale.family in self.log]
            for track in tracks
        )
        return [(1.0, self._lines(scales)) for scales in present if scales]

    def facies(self) -> list[Plan]:
        tracks: list[Plan] = []
        for title, key in (("Core", "FACIES_CORE"), ("Facies", Family.FACIES)):
            if key in self.log:
                tracks.append((0.3, self._codes(title, self.log.curve(key))))
        if any(curve.mnemonic.startswith("FACIES_P_") for curve in self.log.curves):
            tracks.append((0.6, self._probabilities))
        return tracks

    def lithology(self) -> list[Plan]:
        return self._named("Lithology", "LITHOLOGY", LITHOLOGY_COLOURS, 0.3)

    def flags(self) -> list[Plan]:
        flags = [("Reservoir", "RESERVOIR", SAND), ("Pay", "PAY", GREEN)]
        flags += [] if "LOG_FLAG" in self.log else [("Bad hole", Family.BAD_HOLE, ALERT)]
        strips: list[Plan] = [
            (0.16, self._strip(title, self.log[key], {1: colour}))
            for title, key, colour in flags
            if key in self.log
        ]
        return [*strips, *self._named("Flags", "LOG_FLAG", FLAG_COLOURS, 0.16)]

    def _named(self, title: str, key: str, colours: dict[str, str], width: float) -> list[Plan]:
        """A curve of codes whose names have fixed colours."""
        if key not in self.log:
            return []
        curve, shown = self.log.curve(key), {}
        for code, name in curve.names.items():
            if name in colours and (curve.values == code).any():
                self.legend[name] = colours[name]
                shown[float(code)] = colours[name]
        return [(width, self._strip(title, curve.values, shown))] if curve.names else []

    def _lines(self, scales: list[Scale]) -> Draw:
        def draw(track: Track) -> None:
            axes, depth = (
                track.axes,
                np.where(np.append(self.log.gaps, False), np.nan, self.log.md_m),
            )
            self.rulings += list(track.x(rulings(scales[0])))
            for line, scale in enumerate(scales):
                curve = self.log.curve(scale.family)
                x = track.x(scale.place(curve.values))
                axes.plot(x, depth, color=scale.colour, lw=0.5, zorder=4 - line)
                # Where a result has taken a predicted input's name, the flag is the input's.
                is_predicted = f"{curve.mnemonic}_PREDICTED" in self.log
                is_predicted &= f"{curve.mnemonic}_INPUT" not in self.log
                track.add_scale(line, scale, curve, is_predicted)
                core = self.well.core
                if scale.core in core and "md_m" in core and not is_text(core[scale.core]):
                    plugs = track.x(scale.place(core[scale.core]))
                    axes.plot(plugs, core["md_m"], ".", color=ALERT, ms=1.6, zorder=5)
            if DENSITY in scales and NEUTRON in scales:
                density, neutron = (
                    track.x(s.place(self.log[s.family][self.rows])) for s in scales[:2]
                )
                axes.fill_betweenx(self.md_m, density, neutron, density < neutron, color=SAND, lw=0)

        return draw

    def _codes(self, title: str, curve: Curve) -> Draw:
        codes = np.unique(curve.values[np.isfinite(curve.values)])[:40].tolist()
        return self._strip(title, curve.values, {code: self._colour(curve, code) for code in codes})

    def _strip(self, title: str, values: Array, colours: dict[float, str]) -> Draw:
        def draw(track: Track) -> None:
            image, shown = np.zeros((_ROWS, 1, 4), np.uint8), self._sampled(values)
            for code, colour in colours.items():
                image[shown == code] = _bytes(colour)
            self._show(track, image, title)

        return draw

    def _sampled(self, values: Array) -> Array:
        """The nearest value to each row, so that labels at plugs show as beds and not stripes."""
        known = np.flatnonzero(np.isfinite(values))
        closest = known[nearest(self.log.md_m[known], self.md_m)]
        reach_m = max(POINT_REACH_M, self.log.step_m, self.md_m[1] - self.md_m[0])
        near = np.abs(self.log.md_m[closest] - self.md_m) <= reach_m
        return np.where(near, values[closest], np.nan)

    def _probabilities(self, track: Track) -> None:
        facies = self.log.curve(Family.FACIES)
        shares = [self.log.values_or_nan(f"FACIES_P_{code}")[self.rows] for code in facies.names]
        reached = np.cumsum(np.nan_to_num(shares), axis=0)
        places = np.sum(reached[..., None] <= np.linspace(0.005, 0.995, 100), axis=0)
        colours = np.zeros((len(shares) + 1, 4), np.uint8)
        for place, code in enumerate(facies.names):
            if (places == place).any():
                colours[place] = _bytes(self._colour(facies, code))
        image = colours[places]
        self._show(track, image, "Probability\n0 to 1", rotation=0)

    def _colour(self, curve: Curve, code: float) -> str:
        name = curve.names.get(int(code), f"{code:g}")
        colour = self.palette.facies(name)
        is_free = self.legend.get(name, colour) == colour
        return self.legend.setdefault(name if is_free else f"{name} (facies)", colour)

    def _show(
        self, track: Track, image: NDArray[np.uint8], title: str, rotation: float = 90
    ) -> None:
        extent = (track.left, track.left + track.width, self.md_m[-1], self.md_m[0])
        track.axes.imshow(image, aspect="auto", extent=extent, interpolation="nearest")
        track.add_title(title, rotation)


def _bytes(colour: str) -> Array:
    return np.asarray(np.rint(255 * np.array(to_rgba(colour))))


def _boundaries(well: Well) -> list[float]:
    return [depth for top in well.tops for depth in (top.md_m, top.base_md_m) if depth is not None]


def _extent(log: Log) -> tuple[float, float]:
    """The depths between which something is drawn."""
    drawn = [log.values_or_nan(scale.family) for track in LOGGED + COMPUTED for scale in track]
    depths = log.md_m[np.isfinite(drawn).any(axis=0)]
    depths = depths if len(depths) else log.md_m
    return depths[0], max(depths[-1], depths[0] + 0.1)

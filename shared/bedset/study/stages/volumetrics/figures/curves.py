"""Area against depth, the expectation curve and its drivers, and saturation against height."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from bedset.core.arrays import Array
from bedset.core.tables import Table
from bedset.study.plots.colours import ACCENT, ALERT, INK, MUTED, Palette
from bedset.study.plots.style import new_figure

_TITLES = {
    "bulk": "Rock above the contact (million m³)",
    "hydrocarbon": "Hydrocarbon pore volume (million m³)",
}
_BANDS = 12


def area_depth_figure(curves: Table, contacts_m: Mapping[str, float]) -> Figure:
    figure = new_figure(height=4.2)
    axes, depth_m = figure.subplots(), curves["tvdss_m"]
    top_km2, base_km2 = curves["top_area_m2"] / 1e6, curves["base_area_m2"] / 1e6
    axes.plot(top_km2, depth_m, color=INK, label="Top")
    axes.plot(base_km2, depth_m, "--", color=INK, label="Base")
    is_above = depth_m <= max(contacts_m.values()) + 1e-6
    axes.fill_betweenx(depth_m, base_km2, top_km2, where=is_above.tolist(), color=MUTED, alpha=0.25)
    for name, level_m in contacts_m.items():
        axes.axhline(level_m, color=ACCENT)
        axes.text(
            0.98,
            level_m,
            name,
            color=ACCENT,
            ha="right",
            va="bottom",
            transform=axes.get_yaxis_transform(),
        )
    axes.set(xlabel="Area (km²)", ylabel="Depth below sea level (m)", xlim=(0, None), ymargin=0)
    axes.invert_yaxis()
    axes.legend(loc="upper right")
    axes.grid(True)
    return figure


def expectation_figure(drawn_m3: Array, best_m3: float, quantity: str) -> Figure:
    figure = new_figure(height=3.4)
    axes, volumes = figure.subplots(), np.sort(drawn_m3) / 1e6
    axes.plot(volumes, 100 - 100 * (np.arange(len(volumes)) + 0.5) / len(volumes), color=ACCENT)
    for chance in (90, 50, 10):
        volume = np.percentile(volumes, 100 - chance)
        axes.plot(volume, chance, "o", color=ACCENT, markersize=4)
        axes.annotate(f"P{chance}", (volume, chance), (5, 3), textcoords="offset points")
    axes.axvline(best_m3 / 1e6, color=ALERT, linewidth=0.8, label="Best estimate")
    axes.set(xlabel=_TITLES[quantity], ylabel="Chance of more (%)", ylim=(0, 100))
    axes.legend(loc="upper right")
    axes.grid(True)
    return figure


def drivers_figure(drivers: Table, best_m3: float, quantity: str) -> Figure:
    figure = new_figure(height=3.4)
    low, high = (drivers[f"{quantity}_{case}_m3"] / 1e6 for case in ("p90", "p10"))
    axes, order = figure.subplots(), np.argsort(high - low)
    names = [name.capitalize() for name in drivers["driver"][order].tolist()]
    axes.use_sticky_edges = False
    axes.barh(names, (high - low)[order], 0.6, low[order], color=ACCENT)
    axes.axvline(best_m3 / 1e6, color=ALERT, linewidth=0.8)
    axes.set(xlabel=_TITLES[quantity])
    return figure


def saturation_figure(samples: Table, palette: Palette) -> Figure:
    figure = new_figure()
    axes = figure.subplots()
    for facies in np.unique(samples["facies"]).tolist():
        own, colour = samples.rows(samples["facies"] == facies), palette.facies(facies)
        axes.plot(
            own["water_saturation"],
            own["height_m"],
            ".",
            color=colour,
            markersize=2.5,
            label=facies,
        )
        # Saturation changes fastest near the contact, so the bands are finer there.
        band = (np.sqrt(own["height_m"] / samples["height_m"].max()) * _BANDS).astype(int)
        counts = np.bincount(band)
        means = (
            np.bincount(band, own[name])[counts > 2] / counts[counts > 2]
            for name in ("fitted_saturation", "height_m")
        )
        axes.plot(*means, color=colour, path_effects=[withStroke(linewidth=2.4, foreground=INK)])
    axes.set(xlabel="Water saturation (v/v)", ylabel="Height above the contact (m)")
    axes.set(xlim=(0, 1), ylim=(0, None))
    if len(np.unique(samples["facies"])) > 1:
        axes.legend(loc="upper right", markerscale=4)
    axes.grid(True)
    return figure

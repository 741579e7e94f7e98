"""The customary scale and colour of each kind of curve, and which share a track."""

from dataclasses import dataclass, replace

import numpy as np

from bedset.core.arrays import Array
from bedset.core.families import Family
from bedset.core.logs import Log
from bedset.study.plots.colours import ACCENT, ALERT, INK, MUTED

GREEN, SAND = "#2e7d32", "#f6d743"
LITHOLOGY_COLOURS = {
    "sandstone": SAND,
    "shale": "#7f8f7a",
    "limestone": "#3f8fd2",
    "dolomite": "#7a6bd0",
    "anhydrite": "#e58ad0",
    "salt": "#a9e5dc",
    "coal": "#26221f",
}
FLAG_COLOURS = {
    "casing": "#55606b",
    "mud": "#8c6d31",
    "pick-up": "#17becf",
    "flat or filled": "#e69f00",
    "bad hole": ALERT,
}


@dataclass(frozen=True)
class Scale:
    """How a family is drawn: its values at the left and right edges of its track."""

    family: Family
    left: float
    right: float
    colour: str
    logarithmic: bool = False
    core: str = ""  # the column of the core table to plot beside it

    def place(self, values: Array) -> Array:
        """From 0 at the left edge to 1 at the right."""
        left, right = self.left, self.right
        if self.logarithmic:
            values, left, right = np.log(np.maximum(values, 1e-9)), np.log(left), np.log(right)
        return np.asarray(np.clip((values - left) / (right - left), 0, 1))


DENSITY = Scale(Family.BULK_DENSITY, 1.95, 2.95, ALERT)
NEUTRON = Scale(Family.NEUTRON, 0.45, -0.15, ACCENT)
SP = Scale(Family.SPONTANEOUS_POTENTIAL, -160, 40, ACCENT)
LOGGED = (
    (Scale(Family.GAMMA_RAY, 0, 150, GREEN), Scale(Family.CALIPER, 6, 26, MUTED), SP),
    (
        Scale(Family.DEEP_RESISTIVITY, 0.2, 2000, INK, logarithmic=True),
        Scale(Family.MEDIUM_RESISTIVITY, 0.2, 2000, "#d9822b", logarithmic=True),
    ),
    (DENSITY, NEUTRON, Scale(Family.DENSITY_POROSITY, 0.45, -0.15, ALERT)),
    (Scale(Family.SONIC, 180, 40, "#7b3fa0"),),
)
COMPUTED = (
    (Scale(Family.SHALE_VOLUME, 0, 1, "#66735f"),),
    (
        Scale(Family.TOTAL_POROSITY, 0.45, 0, MUTED, core="porosity"),
        Scale(Family.EFFECTIVE_POROSITY, 0.45, 0, ACCENT),
    ),
    (Scale(Family.WATER_SATURATION, 1, 0, ACCENT),),
    (Scale(Family.PERMEABILITY, 0.01, 10000, INK, logarithmic=True, core="permeability_md"),),
)


def fitted_to(scale: Scale, log: Log) -> Scale:
    """An SP has no zero, so its scale is moved to where its values are."""
    if scale != SP:
        return scale
    values = log[scale.family]
    low, high = np.nanpercentile(values, (1, 99))
    return replace(scale, left=20 * np.floor(low / 20 - 0.5), right=20 * np.ceil(high / 20 + 0.5))

"""The modelled rock: an oil-bearing anticline of thin beds that thicken, pinch out and change."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter, map_coordinates

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.caching import cached_property

FACIES = ("sandstone", "shaly sand", "shale", "limestone")
SANDSTONE, SHALY_SAND, SHALE, LIMESTONE = range(4)

WEST_M, SOUTH_M, BIN_M = 452_000.0, 6_780_000.0, 50.0
ROWS, COLUMNS = 61, 81
CREST_M, CONTACT_M = 1900.0, 2085.0
WATER_OHMM, SHALE_OHMM, SHALE_POROSITY = 0.05, 2.5, 0.12

# Each zone's name, number of beds, usual bed thickness (m), sandiness and share of limestone.
# The first lies above every top, so the logs start in rock that no top names.
_ZONES = (
    ("", 22, 5.0, -1.1, 0.08),
    ("Cap Shale", 14, 3.0, -1.0, 0.2),
    ("Upper Sand", 16, 3.2, 0.75, 0.08),
    ("Middle Shale", 10, 2.8, -0.6, 0.1),
    ("Lower Sand", 18, 3.2, 0.55, 0.08),
    ("Basal Marl", 26, 5.0, -0.8, 0.3),
)


@dataclass(frozen=True, eq=False)
class Rock:
    """What the rock is at some points. Porosity is effective; ``facies`` indexes FACIES."""

    facies: IntArray
    shale: Array
    porosity: Array
    depth_m: Array

    @property
    def total_porosity(self) -> Array:
        return self.porosity + SHALE_POROSITY * self.shale

    @property
    def permeability_md(self) -> Array:
        return np.asarray(10 ** (17 * self.porosity - 2.2 * self.shale - 1.3))

    @property
    def saturation(self) -> Array:
        """Water saturation: 1 below the contact, falling above it, the faster in better rock."""
        height = np.maximum(CONTACT_M - self.depth_m, 0.0)
        quality = np.sqrt(self.permeability_md / np.maximum(self.porosity, 0.01))
        return np.asarray(0.1 + 0.9 / np.sqrt(1 + 0.022 * height * quality))

    @property
    def is_reservoir(self) -> Mask:
        """By the cut-offs of the demo's study file."""
        return (self.porosity >= 0.1) & (self.shale <= 0.4)

    @property
    def is_pay(self) -> Mask:
        return self.is_reservoir & (self.saturation <= 0.5)

    @property
    def density(self) -> Array:
        oil = self.porosity * (1 - self.saturation)
        return self._mixed(quartz=2.65, calcite=2.71, shale=2.47, fluid=1.02) - 0.08 * oil

    @property
    def neutron(self) -> Array:
        return self._mixed(quartz=-0.03, calcite=0.0, shale=0.34, fluid=1.0)

    @property
    def sonic(self) -> Array:
        return self._mixed(quartz=55.5, calcite=47.5, shale=84.0, fluid=189.0)

    @property
    def gamma_ray(self) -> Array:
        return np.asarray(np.where(self.facies == LIMESTONE, 14.0, 22.0) + 108 * self.shale)

    @property
    def conductivity(self) -> Array:
        """By Simandoux's equation, in S/m."""
        water = self.saturation
        return (self.porosity * water) ** 2 / WATER_OHMM + self.shale * water / SHALE_OHMM

    def _mixed(self, quartz: float, calcite: float, shale: float, fluid: float) -> Array:
        grains = np.where(self.facies == LIMESTONE, calcite, quartz)
        solid = 1 - self.porosity - self.shale
        return np.asarray(solid * grains + self.shale * shale + self.porosity * fluid)


@dataclass(frozen=True, eq=False)
class Earth:
    """Arrays of (bed, row, column) on the seismic's bins. ``tops`` gives each zone's first bed."""

    top_m: Array
    sandiness: Array
    sorting: Array
    cement: Array
    tops: dict[str, int]

    @cached_property
    def beds(self) -> Rock:
        """The rock of every bed under every bin."""
        return _rock(self.sandiness, self.sorting, self.cement, self.top_m)

    def along(self, x_m: Array, y_m: Array, depth_m: Array) -> tuple[Rock, IntArray]:
        """The rock at points below sea level, and the bed that each is in."""
        bed = np.maximum(np.count_nonzero(at(self.top_m, x_m, y_m) <= depth_m, axis=0) - 1, 0)
        sandiness, sorting, cement = (
            map_coordinates(values, [bed, *_bins(x_m, y_m)], order=1)
            for values in (self.sandiness, self.sorting, self.cement)
        )
        return _rock(sandiness, sorting, cement, depth_m), bed


def model_earth(random: np.random.Generator) -> Earth:
    def undulation(reach_m: float, beds: int = 1) -> Array:
        """Smooth noise of unit spread, for each of several beds."""
        noise = random.normal(size=(beds, ROWS, COLUMNS))
        smooth = gaussian_filter(noise, (0, reach_m / BIN_M, reach_m / BIN_M))
        return np.asarray((smooth - smooth.mean()) / smooth.std())

    thickness: list[Array] = []
    sandiness, cement, tops = [], [], {}
    for name, beds, usual_m, sandy, limy in _ZONES:
        tops[name] = sum(map(len, thickness))
        own = usual_m * random.lognormal(-0.1, 0.45, (beds, 1, 1))
        swell = 1 + 0.1 * undulation(800) + 0.35 * undulation(500, beds)
        thickness.append(own * np.maximum(swell, 0))
        character = sandy + random.normal(0, 0.5, (beds, 1, 1))
        character[0] = sandy * 1.4  # A zone starts with a bed that shows what it is.
        sandiness.append(character + 0.22 * undulation(450) + 0.3 * undulation(350, beds))
        is_limy = (random.random((beds, 1, 1)) < limy) & (np.arange(beds) > 0)[:, None, None]
        cement.append(np.where(is_limy, 1.0 + undulation(600, beds), -1.0))
    north, east = np.meshgrid(np.linspace(-1, 1, ROWS), np.linspace(-1, 1, COLUMNS), indexing="ij")
    fold = 1 - np.exp(-1.1 * (east - 0.25 * north) ** 2 - 1.3 * north**2)
    stack = np.concatenate(thickness)
    above = np.cumsum(stack, axis=0) - stack
    top_m = CREST_M + 110 * fold + 4 * undulation(400) + above - above[tops["Cap Shale"]]
    del tops[""]
    sorting = 0.8 * undulation(400) + 0.6 * undulation(300, len(stack))
    return Earth(top_m, np.concatenate(sandiness), sorting, np.concatenate(cement), tops)


def at(surfaces: Array, x_m: Array, y_m: Array) -> Array:
    """Each of a stack of surfaces, at each point."""
    return np.array([map_coordinates(surface, _bins(x_m, y_m), order=1) for surface in surfaces])


def _bins(x_m: Array, y_m: Array) -> list[Array]:
    return [(y_m - SOUTH_M) / BIN_M, (x_m - WEST_M) / BIN_M]


def _rock(sandiness: Array, sorting: Array, cement: Array, depth_m: Array) -> Rock:
    clay = 0.92 / (1 + np.exp(3.6 * sandiness))
    facies = np.where(cement > 0, LIMESTONE, np.digitize(clay, (0.2, 0.52)))
    clean = 0.275 + 0.022 * sorting - 6e-5 * (depth_m - CREST_M)
    shale = np.where(facies == LIMESTONE, 0.04 + 0.08 * clay, clay)
    pores = np.where(facies == LIMESTONE, 0.045 + 0.008 * sorting, clean * (1 - clay) ** 1.6)
    return Rock(facies, shale, np.maximum(pores, 0.005), depth_m)

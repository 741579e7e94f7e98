"""The curves that a method reads of a well, and the choice of them when the user makes none."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.errors import InsufficientData
from bedset.core.families import LOGARITHMIC, RESISTIVITIES, ROCK_MEASUREMENTS, Family
from bedset.core.logs import Log
from bedset.core.wells import Well
from bedset.methods.facies.features import crossplots
from bedset.methods.facies.features.principal_components import spread

GAMMA, DENSITY, NEUTRON, SONIC = Family.GAMMA_RAY, Family.BULK_DENSITY, Family.NEUTRON, Family.SONIC
RESISTIVITY = "resistivity"  # at each sample, the deepest-reading one that is there
_LEAST_RESISTIVITY = 0.01


def _deepest(*resistivities: Array) -> Array:
    stacked = np.column_stack(resistivities)
    return np.asarray(stacked[np.arange(len(stacked)), np.isfinite(stacked).argmax(axis=1)])


def _quick_effective_porosity(density: Array, neutron: Array, gamma_ray: Array) -> Array:
    total = np.clip(crossplots.crossplot_porosity(density, neutron), 0, 1)
    return np.asarray(total * (1 - crossplots.gamma_index(gamma_ray)))


# What may be named as a curve though no well has it: the formula, and the families it takes.
DERIVED: dict[str, tuple[Callable[..., Array], tuple[Family, ...]]] = {
    RESISTIVITY: (_deepest, RESISTIVITIES),
    "drdn": (crossplots.drdn, (DENSITY, NEUTRON)),
    "l": (crossplots.l_parameter, (DENSITY, SONIC)),
    "k": (crossplots.k_parameter, (NEUTRON, SONIC)),
    "m": (crossplots.m_parameter, (DENSITY, SONIC)),
    "n": (crossplots.n_parameter, (DENSITY, NEUTRON)),
    "matrix_density": (crossplots.matrix_density, (DENSITY, NEUTRON)),
    "quick_vsh": (crossplots.gamma_index, (GAMMA,)),
    "quick_phie": (_quick_effective_porosity, (DENSITY, NEUTRON, GAMMA)),
}

MAIN_LOGS = (GAMMA.value, DENSITY.value, NEUTRON.value, SONIC.value, RESISTIVITY)
_SPARE = (Family.SPONTANEOUS_POTENTIAL.value, Family.SHEAR_SONIC.value)
CANDIDATES = (*MAIN_LOGS, Family.PHOTOELECTRIC.value, *_SPARE)


def read_curve(log: Log, key: str) -> Array:
    """A mnemonic, family or derived curve; resistivity and permeability as their log10."""
    if key in DERIVED:
        formula, families = DERIVED[key]
        return formula(*(_as_read(log, family) for family in families))
    return _as_read(log, Family(key) if key in set(Family) else key)


def in_decades(log: Log, key: str) -> bool:
    """Whether ``read_curve`` gives a logarithm."""
    curve = None if key in DERIVED else log.find(key)
    return key == RESISTIVITY or bool(curve and curve.family in LOGARITHMIC)


def _as_read(log: Log, key: str) -> Array:
    values = log.values_or_nan(key)
    values = np.where(np.isfinite(values), values, np.nan)
    return np.log10(np.maximum(values, _LEAST_RESISTIVITY)) if in_decades(log, key) else values


def has_rock_logs(log: Log) -> Mask:
    """For each sample, whether any tool measured the rock there."""
    present = [np.isfinite(log.values_or_nan(family)) for family in ROCK_MEASUREMENTS]
    return np.asarray(np.any(present, axis=0))


def default_curves(coverage: Mapping[str, float]) -> tuple[str, ...]:
    """The curves to use, given the share of the samples that has each of the ``CANDIDATES``.

    The five main logs need a fifth of the samples, and the photoelectric factor nine tenths,
    since it depends on the mud. The others, which drift between wells, only make up numbers.

    >>> default_curves({"gamma_ray": 1.0, "sonic": 0.1, "spontaneous_potential": 0.9})
    ('gamma_ray', 'spontaneous_potential')
    """
    enough = 0.2 * max(coverage.values(), default=0.0)
    if not enough:
        raise InsufficientData(
            "No gamma ray, density, neutron, sonic or resistivity log covers the samples to learn "
            "from. Name the logs in 'curves'.",
            "curves",
        )
    curves = [key for key in MAIN_LOGS if coverage.get(key, 0) >= enough]
    if coverage.get(Family.PHOTOELECTRIC, 0) >= 4.5 * enough or not curves:
        curves += [Family.PHOTOELECTRIC.value] * (coverage.get(Family.PHOTOELECTRIC, 0) > 0)
    if len(curves) < 3:
        curves += [key for key in _SPARE if coverage.get(key, 0) >= enough]
    return tuple(curves)


@dataclass(frozen=True)
class Inputs:
    """What a model may know of a well. ``zones`` are the training wells', from the top down.

    Without ``along_depth``, the samples are not a log, and each is read by itself. Only
    models of the first release lack ``density_from_porosity``.
    """

    curves: tuple[str, ...]
    zones: tuple[str, ...] = ()
    position: bool = False
    along_depth: bool = True
    density_from_porosity: bool = True


@dataclass(frozen=True)
class Curves:
    """Reads a column for each curve; ``by_well`` standardises each within its well."""

    keys: tuple[str, ...]
    by_well: bool = False

    def __call__(self, well: Well) -> Array:
        values = np.column_stack([read_curve(well.log, key) for key in self.keys])
        if self.by_well:
            logged = np.isfinite(values).any(axis=0)
            own = values[:, logged]
            values[:, logged] = (own - np.nanmean(own, axis=0)) / spread(own)
        return values

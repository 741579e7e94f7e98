"""Every numeric parameter: its default, what it can be, and how well it is usually known."""

from dataclasses import dataclass
from math import nan

PICKED, UNSET = None, nan


@dataclass(frozen=True)
class Parameter:
    """``spread`` is a standard deviation, of the natural logarithm if ``relative``. ``favours`` is
    the sign of a change that adds pay, and 0 for a parameter that the Monte Carlo cannot vary.
    """

    default: float | None
    low: float
    high: float
    spread: float = 0.0
    favours: int = 0
    relative: bool = False


PARAMETERS = {
    "gr_clean": Parameter(PICKED, -50, 2000, 5.0, +1),
    "gr_shale": Parameter(PICKED, 0, 2000, 10.0, +1),
    "sp_clean": Parameter(PICKED, -1000, 1000, 3.0, +1),
    "sp_shale": Parameter(PICKED, -1000, 1000, 3.0, +1),
    "matrix_density": Parameter(PICKED, 1.1, 6, 0.015, +1),
    "matrix_neutron": Parameter(PICKED, -0.2, 0.7, 0.0, +1),
    "matrix_sonic": Parameter(PICKED, 30, 150, 2.0, -1),
    "second_matrix_density": Parameter(2.70, 1.1, 6),
    "second_matrix_neutron": Parameter(0.30, -0.2, 0.7),
    "fluid_density": Parameter(1.0, 0.01, 1.6, 0.04, +1),
    "fluid_neutron": Parameter(1.0, 0, 1.2),
    "fluid_sonic": Parameter(189.0, 150, 1000, 0.0, -1),
    "compaction": Parameter(1.0, 1, 3, 0.0, -1),
    "shale_density": Parameter(PICKED, 1.2, 3.5, 0.03, +1),
    "shale_neutron": Parameter(PICKED, 0, 1, 0.03, +1),
    "shale_porosity": Parameter(PICKED, 0, 0.8, 0.02, -1),
    "shale_resistivity": Parameter(PICKED, 0.01, 1e5, 0.2, -1, relative=True),
    "sand_porosity": Parameter(PICKED, 0.01, 0.6, 0.02, +1),
    "rw": Parameter(PICKED, 0.001, 1000, 0.15, -1, relative=True),
    "rw_temperature_c": Parameter(UNSET, -5, 350),
    "rmf": Parameter(UNSET, 0.005, 100),
    "rmf_temperature_c": Parameter(UNSET, -5, 350),
    "temperature_c": Parameter(UNSET, -5, 350),
    "surface_temperature_c": Parameter(10.0, -15, 60),
    "gradient_c_per_km": Parameter(30.0, 1, 200),
    "a": Parameter(1.0, 0.1, 10, 0.0, -1, relative=True),
    "m": Parameter(2.0, 1, 5, 0.1, -1),
    "n": Parameter(2.0, 1, 8, 0.15, -1),
    "m_permeability_exponent": Parameter(0.0, -0.2, 0.2),
    "qv": Parameter(UNSET, 0, 20, 0.3, +1, relative=True),
    "b": Parameter(UNSET, 0, 50, 0.0, +1, relative=True),
    "bound_water_resistivity": Parameter(UNSET, 0.001, 100, 0.0, -1, relative=True),
    "irreducible_saturation": Parameter(UNSET, 0.005, 1, 0.0, -1, relative=True),
    "buckles_number": Parameter(0.04, 0.001, 0.3, 0.0, -1, relative=True),
    "cutoffs.shale_volume": Parameter(0.4, 0, 1, 0.0, +1),
    "cutoffs.porosity": Parameter(0.08, 0, 1, 0.0, -1),
    "cutoffs.permeability_md": Parameter(0.0, 0, 1e5, 0.0, -1, relative=True),
    "cutoffs.water_saturation": Parameter(0.5, 0, 1, 0.0, +1),
    "reservoir": Parameter(1.0, 0, 1),
    "keep_bad_hole": Parameter(0.0, 0, 1),
    "keep_flagged": Parameter(0.0, 0, 1),
}

# The errors of the results themselves, beyond those of their parameters.
RESULT_ERRORS = {
    "shale_volume": Parameter(0.0, 0, 1, 0.0, -1),
    "porosity": Parameter(0.0, 0, 1, 0.005, +1),
    "permeability": Parameter(0.0, 0, 1, 0.7, +1, relative=True),
}

# The first of each pair must be less than the second.
ORDERED = (
    ("gr_clean", "gr_shale"),
    ("fluid_density", "matrix_density"),
    ("matrix_sonic", "fluid_sonic"),
)

"""Curve families: what a curve measures, whatever its mnemonic."""

from enum import StrEnum

__all__ = ["Family"]


class Family(StrEnum):
    UNKNOWN = ""
    GAMMA_RAY = "gamma_ray"
    BULK_DENSITY = "bulk_density"
    DENSITY_CORRECTION = "density_correction"
    DENSITY_POROSITY = "density_porosity"
    NEUTRON = "neutron"
    SONIC = "sonic"
    SHEAR_SONIC = "shear_sonic"
    PHOTOELECTRIC = "photoelectric"
    DEEP_RESISTIVITY = "deep_resistivity"
    MEDIUM_RESISTIVITY = "medium_resistivity"
    SHALLOW_RESISTIVITY = "shallow_resistivity"
    FLUSHED_RESISTIVITY = "flushed_resistivity"
    SPONTANEOUS_POTENTIAL = "spontaneous_potential"
    CALIPER = "caliper"
    BIT_SIZE = "bit_size"
    TEMPERATURE = "temperature"
    X = "x"
    Y = "y"
    ELEVATION = "elevation"
    TVD = "tvd"
    TVDSS = "tvdss"
    TWO_WAY_TIME = "two_way_time"
    BAD_HOLE = "bad_hole"
    FACIES = "facies"
    SHALE_VOLUME = "shale_volume"
    TOTAL_POROSITY = "total_porosity"
    EFFECTIVE_POROSITY = "effective_porosity"
    WATER_SATURATION = "water_saturation"
    PERMEABILITY = "permeability"

    @property
    def words(self) -> str:
        """The family as a sentence names it."""
        return self.value.replace("_", " ")


RESISTIVITIES = (
    Family.DEEP_RESISTIVITY,
    Family.MEDIUM_RESISTIVITY,
    Family.SHALLOW_RESISTIVITY,
    Family.FLUSHED_RESISTIVITY,
)

# What a tool measures of the rock, as opposed to the hole, the path or an interpretation.
ROCK_MEASUREMENTS = (
    Family.GAMMA_RAY,
    Family.BULK_DENSITY,
    Family.DENSITY_POROSITY,
    Family.NEUTRON,
    Family.SONIC,
    Family.SHEAR_SONIC,
    Family.PHOTOELECTRIC,
    *RESISTIVITIES,
    Family.SPONTANEOUS_POTENTIAL,
)

POSITIONS = (Family.X, Family.Y, Family.ELEVATION, Family.TVD, Family.TVDSS)

# Spread over decades, so compared, averaged and drawn as logarithms.
LOGARITHMIC = (*RESISTIVITIES, Family.PERMEABILITY)

CANONICAL_UNITS = {
    Family.GAMMA_RAY: "gAPI",
    Family.PHOTOELECTRIC: "b/e",
    Family.SPONTANEOUS_POTENTIAL: "mV",
    Family.TEMPERATURE: "degC",
    Family.TWO_WAY_TIME: "ms",
    Family.PERMEABILITY: "mD",
    **dict.fromkeys((Family.BULK_DENSITY, Family.DENSITY_CORRECTION), "g/cm3"),
    **dict.fromkeys((Family.SONIC, Family.SHEAR_SONIC), "us/ft"),
    **dict.fromkeys(RESISTIVITIES, "ohm.m"),
    **dict.fromkeys((Family.CALIPER, Family.BIT_SIZE), "in"),
    **dict.fromkeys(POSITIONS, "m"),
    **dict.fromkeys(
        (
            Family.DENSITY_POROSITY,
            Family.NEUTRON,
            Family.SHALE_VOLUME,
            Family.TOTAL_POROSITY,
            Family.EFFECTIVE_POROSITY,
            Family.WATER_SATURATION,
        ),
        "v/v",
    ),
}

"""What the logs read in each pure rock."""

from dataclasses import dataclass

from bedset.core.rock_names import Lithology


@dataclass(frozen=True)
class Matrix:
    """In g/cm3, limestone porosity units as a fraction, and us/ft."""

    density: float
    neutron: float
    sonic: float


QUARTZ = Matrix(2.65, -0.04, 55.5)
CALCITE = Matrix(2.71, 0.0, 47.5)
DOLOMITE = Matrix(2.87, 0.02, 43.5)
ANHYDRITE = Matrix(2.98, -0.02, 50.0)
HALITE = Matrix(2.04, -0.03, 67.0)
DRY_CLAY = Matrix(2.70, 0.30, 75.0)

MATRICES = {
    Lithology.SANDSTONE: QUARTZ,
    Lithology.SHALE: QUARTZ,  # Its clay is allowed for by the shale point.
    Lithology.LIMESTONE: CALCITE,
    Lithology.DOLOMITE: DOLOMITE,
    Lithology.ANHYDRITE: ANHYDRITE,
    Lithology.SALT: HALITE,
    Lithology.COAL: Matrix(1.4, 0.55, 120.0),
}
WITHOUT_PORES = (Lithology.ANHYDRITE, Lithology.SALT, Lithology.COAL)

# The codes of the curve LITHOLOGY. 0 is rock that the logs do not tell.
CODES = {rock: code for code, rock in enumerate(Lithology, start=1)}

# A shale of middling burial, for a well that shows none of its own.
USUAL_SHALE = {"density": 2.45, "neutron": 0.35, "porosity": 0.12}

"""The curves that an evaluation writes."""

from collections.abc import Iterator

import numpy as np

from bedset.core.arrays import Array
from bedset.core.families import Family
from bedset.core.logs import Curve
from bedset.core.names import slug
from bedset.methods.petrophysics.interpretation.pay import Pay
from bedset.methods.petrophysics.lithology.minerals import CODES
from bedset.methods.petrophysics.parameters.overrides import Method, Minerals
from bedset.methods.petrophysics.screening.input_logs import Flag


def result_curves(rock: Pay) -> Iterator[Curve]:
    water = rock.water_saturation
    yield _fraction("VSH", rock.shale_volume, "Shale volume", Family.SHALE_VOLUME)
    yield _fraction("PHIT", rock.total_porosity, "Total porosity", Family.TOTAL_POROSITY)
    yield _fraction(
        "PHIE", rock.effective_porosity, "Effective porosity", Family.EFFECTIVE_POROSITY
    )
    yield _fraction("SW", water, "Water saturation", Family.WATER_SATURATION)
    yield _fraction("BVW", rock.porosity * water, "Bulk volume of water")
    yield Curve("PERM", rock.permeability_md, "mD", Family.PERMEABILITY, "Permeability")
    yield Curve("RESERVOIR", rock.is_reservoir, description="1 in net reservoir")
    if np.isfinite(water).any():
        yield Curve("PAY", rock.is_pay, description="1 in net pay")
    if rock.table.has_read("rw"):
        yield Curve("RW_USED", rock.rw, "ohm.m", description="Rw at formation temperature")
    lithology = np.where(rock.lithology > 0, rock.lithology, np.nan)
    names = {code: name.value for name, code in CODES.items()}
    yield Curve("LITHOLOGY", lithology, description="Lithology", names=names)
    flags, names = rock.table.logs.flags.astype(np.float64), {int(one): one.label for one in Flag}
    yield Curve("LOG_FLAG", flags, description="Why a reading is not of rock", names=names)
    if types := rock.calibration.rock_types:
        size_um = types.size_um(rock.total_porosity, rock.permeability_md)
        yield Curve(types.mnemonic, size_um, "um", description="The pore size that types the rock")
        yield Curve("ROCK_TYPE", types.codes(size_um), description="Rock type", names=types.names)


def working_curves(rock: Pay) -> Iterator[Curve]:
    """What some methods give beside their result, where each is in use."""
    found: dict[str, Curve] = {}
    for step in ("porosity", "saturation"):
        for method, cells in rock.table.setting(step).in_use:
            for curve in _workings(rock, method):
                elsewhere = found[curve.mnemonic].values if curve.mnemonic in found else np.nan
                values = np.where(rock.parameters.at_samples(cells), curve.values, elsewhere)
                found[curve.mnemonic] = curve.with_values(values)
    yield from found.values()


def _workings(rock: Pay, method: Method) -> Iterator[Curve]:
    if method == "triangle":
        about = "1 outside the neutron-density triangle"
        yield Curve("OUTSIDE_TRIANGLE", rock.triangle[1], description=about)
    elif method == "thomas_stieber":
        shale = rock.shale_distribution
        yield _fraction("VSH_LAMINATED", shale.laminated, "Shale in laminae")
        yield _fraction("VSH_DISPERSED", shale.dispersed, "Shale in the sand's pores")
        yield _fraction("VSH_STRUCTURAL", shale.structural, "Shale in place of grains")
        yield _fraction("PHI_SAND", rock.sand_porosity, "Porosity of the sand between the laminae")
    elif isinstance(method, Minerals):
        solved = rock.fitted.volumes(method)
        about = "RMS misfit of the mineral solver, in standard errors"
        yield Curve("MISFIT", solved.misfit, description=about)
        for name, volume in solved.by_name.items():
            mnemonic = f"V_{slug(name).upper().replace('-', '_')}"
            yield _fraction(mnemonic, volume, f"Volume of {name}")


def _fraction(
    mnemonic: str, values: Array, description: str, family: Family = Family.UNKNOWN
) -> Curve:
    return Curve(mnemonic, values, "v/v", family, description)

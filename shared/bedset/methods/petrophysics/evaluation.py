"""Evaluates a well: the curves of its petrophysics, with a record of how each was made."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InsufficientData
from bedset.core.families import Family
from bedset.core.logs import Curve, Log
from bedset.core.names import slug
from bedset.core.notes import Note
from bedset.core.tables import Table
from bedset.core.wells import Well
from bedset.methods.petrophysics.calibration.core_models import Calibration
from bedset.methods.petrophysics.interpretation.pay import Pay
from bedset.methods.petrophysics.interpretation.picks import Picks
from bedset.methods.petrophysics.interpretation.rock import DENSITY, GAMMA, NEUTRON, SONIC
from bedset.methods.petrophysics.interpretation.samples import Samples
from bedset.methods.petrophysics.interpretation.whole_well import WholeWell
from bedset.methods.petrophysics.parameters.input_logs import RESISTIVITY
from bedset.methods.petrophysics.parameters.overrides import Minerals, Rule
from bedset.methods.petrophysics.parameters.parameter_table import Sheet
from bedset.methods.petrophysics.parameters.zonation import Layout

# Each main result, and the logs whose absence may explain its own.
_NEEDS = {
    "VSH": (GAMMA, NEUTRON, DENSITY),
    "PHIT": (DENSITY, SONIC, NEUTRON),
    "SW": (RESISTIVITY,),
    "PERM": (),
}


@dataclass(frozen=True, eq=False)
class Evaluation:
    """``log`` holds the results, and ``parameters`` each setting's value, place and source."""

    log: Log
    parameters: Table
    notes: list[Note]
    rock: Pay


def evaluate(
    well: Well, rules: Sequence[Rule] = (), calibration: Calibration | None = None
) -> Evaluation:
    """Every result that the well's logs allow, with a warning for each of the others.

    >>> density = Curve("RHOB", np.array([2.32, 2.65]), "g/cm3", Family.BULK_DENSITY)
    >>> from bedset.core.wells import WellHeader
    >>> well = Well(WellHeader("A-1"), Log(np.array([100.0, 100.5]), (density,)))
    >>> evaluate(well, [Rule({"porosity": "density"})]).log["PHIT"].round(2)
    array([0.2, 0. ])
    """
    rock = interpret(well, rules, calibration)
    sheet, curves = rock.at.sheet, [*_curves(rock), *_workings(rock)]
    shaped = (c.with_values(np.broadcast_to(c.values, len(well.log)).copy()) for c in curves)
    log = Log(well.log.md_m, tuple(curve for curve in shaped if curve.count))
    if not any(name in log for name in _NEEDS):
        there = ", ".join(curve.mnemonic for curve in well.log.curves) or "none"
        raise InsufficientData(f"No log gives shale volume or porosity. The curves are: {there}.")
    notes = [*sheet.readings.notes, *sheet.notes, *_shortfalls(rock, curves, log)]
    return Evaluation(log, sheet.record(), notes, rock)


def interpret(well: Well, rules: Sequence[Rule], calibration: Calibration | None = None) -> Pay:
    """The whole well's chain of results, of which none is yet worked out."""
    if not len(well.log):
        raise InsufficientData("The well has no logs.")
    layout = Layout.of(well)
    sheet = Sheet(layout, rules, lambda name: picks(name))
    samples = Samples(sheet, slice(None), layout.facies)
    rock = Pay(samples, WholeWell(sheet), calibration or Calibration())
    picks: Picks = Picks(rock)
    return rock


def _curves(rock: Pay) -> Iterator[Curve]:
    def fraction(mnemonic: str, values: Array, family: Family, description: str) -> Curve:
        return Curve(mnemonic, values, "v/v", family, description)

    water = rock.water_saturation
    yield fraction("VSH", rock.shale_volume, Family.SHALE_VOLUME, "Shale volume")
    yield fraction("PHIT", rock.total_porosity, Family.TOTAL_POROSITY, "Total porosity")
    yield fraction("PHIE", rock.effective_porosity, Family.EFFECTIVE_POROSITY, "Effective porosity")
    yield fraction("SW", water, Family.WATER_SATURATION, "Water saturation")
    yield fraction("BVW", rock.porosity * water, Family.UNKNOWN, "Bulk volume of water")
    yield Curve("PERM", rock.permeability_md, "mD", Family.PERMEABILITY, "Permeability")
    yield Curve("RESERVOIR", rock.is_reservoir, description="1 in net reservoir")
    if np.isfinite(water).any():
        yield Curve("PAY", rock.is_pay, description="1 in net pay")
    if rock.at.sheet.has_read("rw"):
        yield Curve("RW_USED", rock.rw, "ohm.m", description="Rw at formation temperature")


def _workings(rock: Pay) -> Iterator[Curve]:
    """What the triangle and the mineral solver give beside porosity, where each is in use."""
    found: dict[str, Curve] = {}
    for method, cells in rock.at.sheet.setting("porosity").in_use:
        own = []
        if method == "triangle":
            about = "1 outside the neutron-density triangle"
            own.append(Curve("OUTSIDE_TRIANGLE", rock.triangle[1], description=about))
        elif isinstance(method, Minerals):
            solved = rock.whole.volumes(method)
            about = "RMS misfit of the mineral solver, in standard errors"
            own.append(Curve("MISFIT", solved.misfit, description=about))
            for name, volume in solved.by_name.items():
                mnemonic = f"V_{slug(name).upper().replace('-', '_')}"
                own.append(Curve(mnemonic, volume, "v/v", description=f"Volume of {name}"))
        for curve in own:
            elsewhere = found[curve.mnemonic].values if curve.mnemonic in found else np.nan
            values = np.where(rock.at.spread_out(cells), curve.values, elsewhere)
            found[curve.mnemonic] = curve.with_values(values)
    yield from found.values()


def _shortfalls(rock: Pay, curves: Sequence[Curve], log: Log) -> Iterator[Note]:
    lacking = rock.at.sheet.readings.lacking
    named = [key for key in lacking if key not in set(Family) and key != RESISTIVITY]
    for curve in curves:
        if curve.mnemonic in _NEEDS and curve.mnemonic not in log:
            causes = [*(key for key in _NEEDS[curve.mnemonic] if key in lacking), *named]
            listed = " or ".join(key if key in named else key.replace("_", " ") for key in causes)
            why = f"the well has no {listed} log" if causes else "what it rests on is missing"
            is_clean = curve.mnemonic == "VSH" and np.isfinite(rock.shale_or_none).any()
            then = " All its rock is taken as clean." if is_clean else ""
            yield Note(f"There is no {curve.description.lower()}, as {why}.{then}")

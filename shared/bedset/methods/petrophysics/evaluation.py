"""Evaluates a well: the curves of its petrophysics, with a record of how each was made."""

import weakref
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bedset.core.errors import InsufficientData, InvalidInput
from bedset.core.families import Family
from bedset.core.logs import Curve, Log
from bedset.core.notes import Note, Severity
from bedset.core.tables import Table
from bedset.core.wells import Well
from bedset.methods.petrophysics.interpretation.curves import result_curves, working_curves
from bedset.methods.petrophysics.interpretation.fitted_methods import FittedMethods
from bedset.methods.petrophysics.interpretation.pay import Pay
from bedset.methods.petrophysics.parameters.core_models import Calibration
from bedset.methods.petrophysics.parameters.overrides import Rule
from bedset.methods.petrophysics.parameters.parameter_record import record_of
from bedset.methods.petrophysics.parameters.parameter_table import ParameterTable
from bedset.methods.petrophysics.parameters.sample_parameters import SampleParameters
from bedset.methods.petrophysics.picks.parameter_picks import Picks
from bedset.methods.petrophysics.picks.rw_evidence import rw_evidence
from bedset.methods.petrophysics.picks.rw_in_well import water_rows
from bedset.methods.petrophysics.picks.rw_of_field import UNSEEN, Water, waters_of_field
from bedset.methods.petrophysics.screening.input_logs import (
    DENSITY,
    GAMMA,
    NEUTRON,
    RESISTIVITY,
    SONIC,
    SP,
)
from bedset.methods.petrophysics.screening.windows import length_m

# Each main result, and the logs whose absence may explain its own.
_NEEDS = {
    "VSH": (GAMMA, NEUTRON, DENSITY, SP),
    "PHIT": (DENSITY, SONIC, NEUTRON),
    "SW": (RESISTIVITY,),
    "PERM": (),
}


@dataclass(frozen=True, eq=False)
class Evaluation:
    """``log`` holds the results, and ``parameters`` each setting's value, place and source.

    ``waters`` are those from which Rw was picked, if it was.
    """

    log: Log
    parameters: Table
    notes: list[Note]
    waters: Sequence[Water]
    rock: Pay


def evaluate_field(
    wells: Sequence[Well], rules: Sequence[Rule] = (), calibration: Calibration | None = None
) -> list[Evaluation]:
    """Evaluates wells together, so that they share their water."""
    waters = waters_of_field([gather_evidence(well, rules, calibration) for well in wells])
    pairs = zip(wells, waters, strict=True)
    return [evaluate(well, rules, calibration, own) for well, own in pairs]


def gather_evidence(
    well: Well, rules: Sequence[Rule] = (), calibration: Calibration | None = None
) -> Table:
    """What a well says of the field's water. One that cannot be interpreted says nothing."""
    try:
        return rw_evidence(interpret(well, rules, calibration))
    except (InsufficientData, InvalidInput):
        return Table({})


def evaluate(
    well: Well,
    rules: Sequence[Rule] = (),
    calibration: Calibration | None = None,
    waters: Sequence[Water] | None = None,
) -> Evaluation:
    """Every result that the well's logs allow, with a warning for each of the others.

    ``waters`` are what its field gave the well. Without them it is a field by itself.

    >>> density = Curve("RHOB", np.array([2.32, 2.485]), "g/cm3", Family.BULK_DENSITY)
    >>> from bedset.core.wells import WellHeader
    >>> well = Well(WellHeader("A-1"), Log(np.array([100.0, 100.5]), (density,)))
    >>> evaluate(well, [Rule({"porosity": "density"})]).log["PHIT"].round(2)
    array([0.2, 0.1])
    """
    rock, picks = _chain(well, rules, calibration, waters)
    table = rock.table
    curves = [*result_curves(rock), *working_curves(rock)]
    shaped = (c.with_values(np.broadcast_to(c.values, len(well.log)).copy()) for c in curves)
    log = Log(well.log.md_m, tuple(curve for curve in shaped if curve.count))
    if not any(name in log for name in _NEEDS):
        there = ", ".join(curve.mnemonic for curve in well.log.curves) or "none"
        raise InsufficientData(f"No log gives shale volume or porosity. The curves are: {there}.")
    is_picked = "rw" in table.picks and table.setting("rw_source").is_default.any()
    used = picks.waters if is_picked else ()
    notes = [
        *table.logs.notes,
        *table.notes,
        *_shortfalls(rock, curves, log),
        *_guesses(rock, used),
    ]
    return Evaluation(log, record_of(table), notes, used, rock)


def interpret(well: Well, rules: Sequence[Rule], calibration: Calibration | None = None) -> Pay:
    """The whole well's chain of results, of which none is yet worked out."""
    return _chain(well, rules, calibration, None)[0]


def _chain(
    well: Well,
    rules: Sequence[Rule],
    calibration: Calibration | None,
    waters: Sequence[Water] | None,
) -> tuple[Pay, Picks]:
    """The chain reads the picks, and the picks read the chain's earlier links.

    They hold it weakly, or each well's arrays would stay until the next collection of garbage.
    """
    if not len(well.log):
        raise InsufficientData("The well has no logs.")
    table = ParameterTable(well, rules, lambda name: picks(name))
    parameters = SampleParameters(table, slice(None), table.zonation.facies)
    rock = Pay(parameters, FittedMethods(table), calibration or Calibration())
    picks: Picks = Picks(weakref.proxy(rock), waters)
    return rock, picks


def _shortfalls(rock: Pay, curves: Sequence[Curve], log: Log) -> Iterator[Note]:
    lacking = rock.table.logs.lacking
    named = [key for key in lacking if key not in set(Family) and key != RESISTIVITY]
    for curve in curves:
        if curve.mnemonic in _NEEDS and curve.mnemonic not in log:
            causes = [*(key for key in _NEEDS[curve.mnemonic] if key in lacking), *named]
            listed = " or ".join(key if key in named else key.replace("_", " ") for key in causes)
            why = f"the well has no {listed} log" if causes else "what it rests on is missing"
            is_clean = curve.mnemonic == "VSH" and np.isfinite(rock.shale_or_none).any()
            then = " Its rock is taken as clean, unless it is called shale." if is_clean else ""
            yield Note(f"There is no {curve.description.lower()}, as {why}.{then}")


def _guesses(rock: Pay, waters: Sequence[Water]) -> Iterator[Note]:
    """Warnings of what no log measured, where it bears on reservoir."""
    is_auto = rock.table.setting("porosity").is_default.any()
    if is_auto and rock.assumes_porosity and "sand_porosity" in rock.table.picks:
        yield Note(
            "No log gives porosity, so that of a normally compacted sand is assumed. "
            "Give 'sand_porosity'."
        )
    logs = rock.table.logs
    if (shallower_m := length_m(logs.log, logs.is_shallower & (rock.is_reservoir == 1))) >= 1:
        message = "A shallower resistivity stands in for the deep one in some reservoir."
        yield Note(message, Severity.WARNING if shallower_m > 20 else Severity.INFO)
    if not waters:
        return
    rows = water_rows(rock, waters)
    is_unseen = np.array([water.source in UNSEEN for water in waters])[rows]
    at_stake = is_unseen & (rock.is_reservoir == 1) & rock.parameters.is_default("rw")
    lowest = np.array([water.low / water.rw for water in waters])[rows]
    # Only rock that would be pay at the low bound of Rw is worth a warning.
    most_water = rock.parameters["cutoffs.water_saturation"]
    at_stake &= rock.water_saturation * np.sqrt(lowest) <= most_water
    if length_m(logs.log, at_stake) >= 1:
        yield Note(
            "No water leg is seen, so pay is unknown within the wide bounds of P90 and P10. "
            "Give 'rw', or add a well that reaches the water."
        )

"""How far each parameter may be off in a well, and which other methods might as well be right."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.core.rock_names import Lithology
from bedset.methods.petrophysics.evaluation import Evaluation
from bedset.methods.petrophysics.interpretation.pay import Pay
from bedset.methods.petrophysics.interpretation.shale import CURVED, UNLOWERED
from bedset.methods.petrophysics.lithology.minerals import CODES
from bedset.methods.petrophysics.parameters.catalogue import RESULT_ERRORS
from bedset.methods.petrophysics.picks.rw_in_well import water_rows
from bedset.methods.petrophysics.uncertainty.options import VARIED

P10_DEVIATIONS = 1.2816
SP_RW_SPREAD, SONIC_POROSITY_SPREAD = 0.35, 0.03
# Below and above, for values that nobody measured. Oil or its filtrate lightens the fluid, and
# rock that oil wets has a far higher n.
UNMEASURED = {"fluid_density": (0.1, 0.03), "m": (0.15, 0.15), "n": (0.15, 0.3)}
# What a step's default might be replaced by. An expert could defend any of them.
ALTERNATIVES = {"shale_volume": (UNLOWERED, CURVED), "saturation": ("indonesia", "archie")}


@dataclass(frozen=True, eq=False)
class Doubt:
    """Standard deviations below and above a value: each one number, or one for every sample."""

    down: Array | float
    up: Array | float

    def shift(self, deviations: Array, rows: IntArray) -> Array:
        """The change at some samples, for some numbers of standard deviations."""
        down, up = np.asarray(self.down), np.asarray(self.up)
        down, up = (spread[rows] if spread.ndim else spread for spread in (down, up))
        return np.asarray(deviations * np.where(deviations < 0, down, up))

    def typical(self, rows: IntArray) -> float:
        rows = rows if len(rows) else np.zeros(1, dtype=np.int64)
        return float(np.median(np.abs(self.shift(np.array([[-1.0], [1.0]]), rows)).mean(axis=0)))


def doubts_of(evaluation: Evaluation, spreads: Mapping[str, float]) -> dict[str, Doubt]:
    """For each thing that bears on a well's pay. The user's ``spreads`` have the last word."""
    rock = evaluation.rock
    bears = {name for name in VARIED if name in RESULT_ERRORS or rock.table.has_read(name)}
    if "permeability_md" not in rock.tests and not _m_follows_permeability(rock):
        bears.remove("permeability")
    doubts = {name: Doubt(one.spread, one.spread) for name, one in VARIED.items()}
    unmeasured = ((name, *spreads) for name, spreads in UNMEASURED.items())
    for name, down, up in (*unmeasured, *_of_picks(evaluation)):
        if name in bears:
            is_left, usual = rock.parameters.is_default(name), VARIED[name].spread
            doubts[name] = Doubt(np.where(is_left, down, usual), np.where(is_left, up, usual))
    doubts |= {name: Doubt(spread, spread) for name, spread in _of_results(rock)}
    doubts |= {name: Doubt(spread, spread) for name, spread in spreads.items()}
    return {
        name: one for name, one in doubts.items() if name in bears and np.any(one.up + one.down)
    }


def alternatives_of(rock: Pay) -> dict[str, tuple[str, ...]]:
    """For each step that is somewhere left to its default."""
    steps = (step for step in ALTERNATIVES if rock.table.setting(step).is_default.any())
    return {step: ALTERNATIVES[step] for step in steps}


def _of_picks(evaluation: Evaluation) -> Iterator[tuple[str, Array | float, Array | float]]:
    rock, waters = evaluation.rock, evaluation.waters
    lithology = rock.table.lithology
    lines = lithology.lines
    if "gr_shale" in rock.table.picks:
        share = 0.15 if lines.has_shale else 0.25
        spread = np.fmax(share * (lines.gr_shale - lines.gr_clean), VARIED["gr_shale"].spread)
        yield "gr_shale", spread, spread
    if not lines.has_shale_point:
        yield "shale_density", 0.08, 0.08
        yield "shale_neutron", 0.06, 0.06
    # A close call may be the other matrix, which lies to one side only.
    is_quartz = np.isin(
        lithology.matrix_codes, (CODES[Lithology.SANDSTONE], CODES[Lithology.SHALE])
    )
    usual = VARIED["matrix_density"].spread + 0.015 * lithology.dolomite * ~is_quartz
    wider = np.where(lithology.is_close, 0.04, usual)
    yield "matrix_density", np.where(is_quartz, usual, wider), np.where(is_quartz, wider, usual)
    if rock.assumes_porosity:
        yield "sand_porosity", 0.05, 0.04
    if not waters:
        yield "rw", SP_RW_SPREAD, SP_RW_SPREAD
        return
    ratios = np.array([(water.rw / water.low, water.high / water.rw) for water in waters])
    down, up = np.log(ratios[water_rows(rock, waters)]).T / P10_DEVIATIONS
    by_sp = ~rock.parameters.is_default("rw_source")
    yield "rw", np.where(by_sp, SP_RW_SPREAD, down), np.where(by_sp, SP_RW_SPREAD, up)


def _of_results(rock: Pay) -> Iterator[tuple[str, Array | float]]:
    """The error of the default porosity, and that of each calibration in rock it had not seen."""
    porosity, flow = rock.calibration.porosity, rock.calibration.permeability
    usual = RESULT_ERRORS["porosity"].spread
    error = max(porosity.error, usual) if porosity and not porosity.refusal else 2 * usual
    by_sonic = rock.is_from_sonic if rock.is_from_sonic.any() else False
    by_default = np.where(by_sonic, max(error, SONIC_POROSITY_SPREAD), error)
    yield "porosity", np.where(rock.parameters.is_default("porosity"), by_default, usual)
    if flow and not flow.refusal and rock.table.setting("permeability").is_default.any():
        yield "permeability", max(flow.error * np.log(10), RESULT_ERRORS["permeability"].spread)


def _m_follows_permeability(rock: Pay) -> bool:
    name = "m_permeability_exponent"
    return rock.table.has_read(name) and bool(rock.table.numbers(name).any())

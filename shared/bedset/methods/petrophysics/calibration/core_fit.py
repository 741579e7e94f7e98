"""Calibrates porosity and permeability to core plugs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bedset.core.arrays import Array, IntArray, rms
from bedset.core.errors import InsufficientData, InvalidInput
from bedset.core.families import Family
from bedset.core.tables import Table
from bedset.core.wells import Well
from bedset.methods.conditioning.shared_holes import hole_numbers, hole_print
from bedset.methods.petrophysics.calibration.folds import Folds, blind_facies
from bedset.methods.petrophysics.calibration.model_choice import Candidate, CrossValidation
from bedset.methods.petrophysics.calibration.plugs import Overburden, plugs_of
from bedset.methods.petrophysics.calibration.rock_typing import RockTyping, with_rock_types
from bedset.methods.petrophysics.evaluation import interpret
from bedset.methods.petrophysics.interpretation.quick_look import Agreement, agreement
from bedset.methods.petrophysics.interpretation.rock import RESULTS
from bedset.methods.petrophysics.parameters.core_models import (
    CLEAN_POROSITY,
    LOG_POROSITY,
    Calibration,
    CoreModel,
)
from bedset.methods.petrophysics.parameters.overrides import Linear, Rule
from bedset.methods.petrophysics.parameters.rock_types import RockTypes
from bedset.methods.petrophysics.parameters.zonation import ALL, UNKNOWN

# The least R on plugs that a model has not seen. A weak fit flattens porosity, which the logs give
# well enough without it; permeability has only a rule of thumb to fall back on.
LEAST_POROSITY_R, LEAST_PERMEABILITY_R = 0.5, 0.35
LEAST_PLUGS = 12
_SHALE = "shale_volume"
# Resistivity is left out, since it follows the fluid and so misleads across a contact.
_USUAL_CURVES = (LOG_POROSITY, _SHALE, Family.NEUTRON.value, Family.SONIC.value)


@dataclass(frozen=True)
class CalibrationPlan:
    """``curves`` are those of the multiple regression. ``block_m`` parts unnumbered core."""

    curves: Sequence[str] = ()
    min_plugs: int = 30
    block_m: float = 10.0
    overburden: Overburden | None = None
    rock_types: RockTyping | None = None

    def __post_init__(self) -> None:
        least = len(self.curves or _USUAL_CURVES) + 2
        if self.min_plugs < least:
            raise InvalidInput(f"'min_plugs' must be at least {least}.", "min_plugs")
        if not self.block_m > 0:
            raise InvalidInput("'block_m' must be above 0.", "block_m")
        for curve in self.curves:
            if RESULTS.get(curve.lower()) in ("total_porosity", "effective_porosity"):
                message = f"{curve} comes of the calibration. Use '{LOG_POROSITY}' in 'curves'."
                raise InvalidInput(message, "curves")


@dataclass(frozen=True, eq=False)
class Fit:
    """``blind`` is each plug's estimate with its fold left out of both the fit and the choice."""

    model: CoreModel
    blind: Array
    score: Agreement
    candidates: dict[str, Agreement]
    folds: int
    left_out: str  # "wells" or "cores"


@dataclass(frozen=True, eq=False)
class Calibrated:
    """``unused`` counts plugs that are in bad hole, or where the logs give no porosity."""

    plugs: Table
    unused: int
    porosity: Fit | None
    permeability: Fit | None
    rock_types: RockTypes | None = None

    @property
    def calibration(self) -> Calibration:
        porosity, flow = (fit.model if fit else None for fit in (self.porosity, self.permeability))
        return Calibration(porosity, flow, self.rock_types)


def calibrate(
    wells: Iterable[Well], rules: Sequence[Rule] = (), plan: CalibrationPlan | None = None
) -> Calibrated:
    """Fit each property that has enough plugs. Only the plugs are kept from well to well."""
    plan = plan or CalibrationPlan()
    plugs = _plugs(wells, rules, plan)
    offered = len(plugs)
    plugs = plugs.rows(np.isfinite(plugs.column_or_nan(LOG_POROSITY)))
    porosity = _fit(plugs, plugs.column_or_nan("porosity"), plan, is_porosity=True)
    flow = np.log10(plugs.column_or_nan("permeability_md"))
    permeability = _fit(plugs, flow, plan, is_porosity=False)
    if not porosity and not permeability:
        raise InsufficientData(
            f"Calibration needs {LEAST_PLUGS} plugs with porosity or permeability, in good hole "
            f"with a porosity log. Of {offered} plugs, {len(plugs)} lie there."
        )
    plugs = Table({name: own for name, own in plugs.columns.items() if name != "labelled"})
    types = plan.rock_types.fit(plugs) if plan.rock_types else None
    plugs = with_rock_types(plugs, types) if types else plugs
    return Calibrated(plugs, offered - len(plugs), porosity, permeability, types)


def _plugs(wells: Iterable[Well], rules: Sequence[Rule], plan: CalibrationPlan) -> Table:
    """``hole`` is the same for wells that share one. ``labelled`` is 1 where the well's facies
    were learned from its own labels.
    """
    curves = list(dict.fromkeys([*_USUAL_CURVES, CLEAN_POROSITY, *plan.curves]))
    tables, prints = [], []
    for well in (well for well in wells if len(well.core) and len(well.log)):
        own = plugs_of(interpret(well, rules), curves, plan.block_m, plan.overburden)
        tables.append(own.with_columns(labelled=np.full(len(own), "FACIES_CORE" in well.log)))
        prints.append(hole_print(well))
    holes = np.repeat(hole_numbers(prints), [len(table) for table in tables])
    return Table.concatenate(tables).with_columns(hole=holes + 1)


def _fit(plugs: Table, truth: Array, plan: CalibrationPlan, *, is_porosity: bool) -> Fit | None:
    measured = np.isfinite(truth)
    if measured.sum() < LEAST_PLUGS:
        return None
    validation = _cross_validation(plugs.rows(measured), truth[measured], plan, is_porosity)
    blind = np.full(len(truth), np.nan)
    blind[measured] = validation.nested()
    score, folds = agreement(blind, truth), validation.folds.among(validation.everything)
    left_out = "wells" if validation.folds.are_wells(validation.everything) else "cores"
    model = replace(
        validation.model(),
        error=_bias((blind - truth)[measured], folds),
        refusal=_refusal(
            score, LEAST_POROSITY_R if is_porosity else LEAST_PERMEABILITY_R, left_out
        ),
    )
    scores = {name: agreement(own, validation.truth) for name, own in validation.blind.items()}
    return Fit(model, blind, score, scores, len(np.unique(folds)), left_out)


def _cross_validation(
    plugs: Table, truth: Array, plan: CalibrationPlan, is_porosity: bool
) -> CrossValidation:
    candidates, folds = _candidates(plugs, plan, is_porosity), Folds.of(plugs, plan.block_m)
    inputs = {curve: plugs[curve] for own in candidates.values() for curve in own.curves}
    inputs[LOG_POROSITY] = plugs[LOG_POROSITY]
    names, facies = np.unique(plugs["facies"], return_inverse=True)
    blind = facies
    if "regression_by_facies" in candidates and plugs["labelled"].any():
        logs = np.column_stack([plugs[curve] for curve in _covered(plugs)])
        told = blind_facies(logs, facies, folds.among(np.ones(len(plugs), dtype=bool)))
        blind = np.where(plugs["labelled"] > 0, told, facies)
    spelt = tuple(names.tolist())
    return CrossValidation(
        candidates, inputs, truth, facies, blind, spelt, folds, plan.min_plugs, margin=1
    )


def _bias(errors: Array, folds: IntArray) -> float:
    """The RMS of each fold's mean error. The scatter within a fold averages out of any total."""
    folds = np.unique(folds, return_inverse=True)[1]
    means = np.bincount(folds, np.nan_to_num(errors)) / np.bincount(folds)
    return rms(means[folds])


def _refusal(score: Agreement, least: float, left_out: str) -> str:
    if score.correlation >= least:
        return ""
    return (
        f"its skill on {left_out} left out is too low (R {np.nan_to_num(score.correlation):.2f}). "
        "If the plugs are off depth, match them with conditioning's 'match_core'"
    )


def _covered(plugs: Table) -> tuple[str, ...]:
    return tuple(curve for curve in _USUAL_CURVES if np.isfinite(plugs[curve]).mean() >= 0.8)


def _candidates(plugs: Table, plan: CalibrationPlan, is_porosity: bool) -> dict[str, Candidate]:
    """The models to compare, from the simplest, on the logs that most plugs have."""
    covered = _covered(plugs)
    for curve in plan.curves:
        if np.isfinite(plugs[curve]).sum() < LEAST_PLUGS:
            raise InsufficientData(f"Fewer than {LEAST_PLUGS} plugs have {curve}.", "curves")
    curves = tuple(plan.curves) or covered
    # A plug's porosity includes its clay's, which carries no flow.
    candidates = {"porosity_line": Candidate((LOG_POROSITY if is_porosity else CLEAN_POROSITY,))}
    if is_porosity:
        candidates["uncalibrated"] = Candidate(fixed=Linear({LOG_POROSITY: 1.0}))
    if _SHALE in covered:
        candidates["porosity_and_shale"] = Candidate((LOG_POROSITY, _SHALE))
    candidates["regression"] = Candidate(curves)
    if len(set(plugs["facies"].tolist()) - {ALL, UNKNOWN}) > 1:
        candidates["regression_by_facies"] = Candidate(curves, by_facies=True)
    return candidates

"""Calibrates porosity and permeability to core plugs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InsufficientData, InvalidInput
from bedset.core.families import Family
from bedset.core.logs import Curve, Log
from bedset.core.tables import Table
from bedset.core.wells import Well
from bedset.methods.conditioning.resampling import at_depths
from bedset.methods.petrophysics.calibration.core_models import (
    CLEAN_POROSITY,
    LOG_POROSITY,
    Calibration,
    CoreModel,
)
from bedset.methods.petrophysics.calibration.model_choice import Candidate, Contest
from bedset.methods.petrophysics.calibration.plugs import core_names, folds_of, plug_depths
from bedset.methods.petrophysics.evaluation import interpret
from bedset.methods.petrophysics.interpretation.quick_look import Agreement, agreement
from bedset.methods.petrophysics.interpretation.rock import RESULTS
from bedset.methods.petrophysics.parameters.overrides import Linear, Rule
from bedset.methods.petrophysics.parameters.zonation import ALL, UNKNOWN

LEAST_PLUGS = 12
_SHALE = "shale_volume"
# Resistivity is left out, since it follows the fluid and so misleads across a contact.
_USUAL_CURVES = (LOG_POROSITY, _SHALE, Family.NEUTRON.value, Family.SONIC.value)


@dataclass(frozen=True)
class Plan:
    """``curves`` are those of the multiple regression. ``block_m`` parts unnumbered core."""

    curves: Sequence[str] = ()
    min_plugs: int = 30
    block_m: float = 10.0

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
    """``blind`` is each plug's estimate with its core left out of both the fit and the choice."""

    model: CoreModel
    blind: Array
    score: Agreement
    candidates: dict[str, Agreement]
    folds: int


@dataclass(frozen=True, eq=False)
class Calibrated:
    """``unused`` counts plugs that are in bad hole, or where the logs give no porosity."""

    plugs: Table
    unused: int
    porosity: Fit | None
    permeability: Fit | None

    @property
    def calibration(self) -> Calibration:
        fits = (self.porosity, self.permeability)
        return Calibration(*(fit.model if fit else None for fit in fits))


def calibrate(
    wells: Iterable[Well], rules: Sequence[Rule] = (), plan: Plan | None = None
) -> Calibrated:
    """Fit each property that has enough plugs. Only the plugs are kept from well to well."""
    plan = plan or Plan()
    cored = [_plugs(well, rules, plan) for well in wells if len(well.core) and len(well.log)]
    plugs = Table.concatenate(cored)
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
    return Calibrated(plugs, offered - len(plugs), porosity, permeability)


def _plugs(well: Well, rules: Sequence[Rule], plan: Plan) -> Table:
    """A well's measured plugs from the top down, with the logs and the facies at each."""
    flow = well.core.column_or_nan("permeability_md")
    plugs = Table.of(
        well=np.full(len(well.core), well.label or well.header.identity),
        core=core_names(well.core, plan.block_m),
        md_m=plug_depths(well.core),
        porosity=well.core.column_or_nan("porosity"),
        permeability_md=np.where(flow > 0, flow, np.nan),
    )
    measured = np.isfinite(np.fmax(plugs["porosity"], plugs["permeability_md"]) + plugs["md_m"])
    plugs = plugs.rows(np.flatnonzero(measured)[np.argsort(plugs["md_m"][measured], kind="stable")])
    rock, keys = (
        interpret(well, rules),
        dict.fromkeys([*_USUAL_CURVES, CLEAN_POROSITY, *plan.curves]),
    )
    layout, good = rock.at.sheet.layout, well.log.good_hole
    # Any family will do that marks the values as a measurement, to be interpolated.
    curves = [
        Curve(key, np.where(good, rock.term(key), np.nan), family=Family.NEUTRON) for key in keys
    ]
    curves.append(Curve("facies", layout.facies.astype(np.float64), family=Family.FACIES))
    *logs, facies = at_depths(Log(well.log.md_m, tuple(curves)), plugs["md_m"]).curves
    names = np.array(layout.facies_names)[np.nan_to_num(facies.values, nan=-1).astype(int)]
    return plugs.with_columns(facies=names, **{log.mnemonic: log.values for log in logs})


def _fit(plugs: Table, truth: Array, plan: Plan, *, is_porosity: bool) -> Fit | None:
    measured = np.isfinite(truth)
    if measured.sum() < LEAST_PLUGS:
        return None
    plugs, folds = plugs.rows(measured), folds_of(plugs.rows(measured))
    names, facies = np.unique(plugs["facies"], return_inverse=True)
    candidates = _candidates(plugs, plan, is_porosity)
    contest = Contest(
        candidates,
        {curve: plugs[curve] for own in candidates.values() for curve in own.curves},
        truth[measured],
        facies,
        tuple(names.tolist()),
        folds,
        plan.min_plugs,
        margin=1.0,
    )
    blind = np.full(len(truth), np.nan)
    blind[measured] = contest.nested()
    scores = {name: agreement(own, contest.truth) for name, own in contest.blind.items()}
    return Fit(contest.model(), blind, agreement(blind, truth), scores, len(np.unique(folds)))


def _candidates(plugs: Table, plan: Plan, is_porosity: bool) -> dict[str, Candidate]:
    """The models to compare, from the simplest, on the logs that most plugs have."""
    covered = tuple(curve for curve in _USUAL_CURVES if np.isfinite(plugs[curve]).mean() >= 0.8)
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

"""Training: validate the candidates on held-out wells, choose one, and fit it to them all."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from bedset.core.arrays import Array, Mask
from bedset.core.errors import InsufficientData, InvalidInput, suggestion
from bedset.core.notes import Note, Severity
from bedset.core.wells import Well
from bedset.methods.conditioning.shared_holes import hole_numbers, shared_hole_notes
from bedset.methods.facies.classifiers.catalogue import AUTO, Blend
from bedset.methods.facies.classifiers.classifier import Classifier, Fit, Problem, require_within
from bedset.methods.facies.classifiers.gaussian import fit_novelty
from bedset.methods.facies.decoding import Decoded, Decoder, fit_decoder, merit
from bedset.methods.facies.features.inputs import MAIN_LOGS, Curves, Inputs
from bedset.methods.facies.labels import Labels, Legend
from bedset.methods.facies.model import FittedModel, blended
from bedset.methods.facies.samples import Samples
from bedset.methods.facies.sampling import LogInventory, TrainingSamples, take_samples
from bedset.methods.facies.validation.held_out import blind_answers, fitted, folds_of, threads
from bedset.methods.facies.validation.scores import Costs, Tally, tally

MOST_SEED = 2**30
_LEAST_SAMPLES, _MANY_SAMPLES = 10, 6000
_CLEAR_GAIN = 0.05


@dataclass(frozen=True)
class TrainingPlan:
    """The best of ``candidates`` is kept. Those in ``compare`` are only scored."""

    labels: Labels
    candidates: Sequence[Blend] = AUTO
    compare: Sequence[Blend] = ()
    curves: Sequence[str] = ()
    costs: Costs | None = None
    position: bool | None = None
    smoothing_m: float | None = None
    folds: int = 5
    seed: int = 0
    along_depth: bool = True

    def __post_init__(self) -> None:
        require_within("folds", self.folds, 2, 100)
        require_within("smoothing_m", self.smoothing_m or 0, 0, 100)
        require_within("seed", self.seed, 0, MOST_SEED)


@dataclass(frozen=True, eq=False)
class Trial:
    """How a method did on samples that it had not seen."""

    blend: Blend
    decoder: Decoder
    tally: Tally


@dataclass(frozen=True, eq=False)
class Training:
    """``by_well`` is the winner's blind tally in each well that it learned from."""

    model: FittedModel
    winner: Trial
    trials: list[Trial]
    by_well: dict[str, Tally]
    folds: int
    costs: Array | None
    notes: list[Note] = field(default_factory=list)


def train(wells: Iterable[Well], plan: TrainingPlan) -> Training:
    """Learn facies from the labelled wells, which are gone through twice, one at a time."""
    blends = [*plan.candidates, *(one for one in plan.compare if one not in plan.candidates)]
    methods = _members(blends)
    inventory = LogInventory.of(wells, plan.labels, plan.curves)
    labelled = _checked_legend(inventory, plan.labels)
    own_facies = (method.own_facies(labelled) for method in _members(plan.candidates))
    legend = labelled.plus(name for names in own_facies for name in names)
    inputs = replace(inventory.inputs(plan.position), along_depth=plan.along_depth)
    problem = Problem(inputs, legend, plan.seed)
    costs = plan.costs.matrix(legend, labelled.names) if plan.costs else None
    curves = Curves(problem.inputs.curves)
    sampled = take_samples(
        wells, inventory, legend, [curves, *(m.reader(problem.inputs) for m in methods)]
    )
    plain = sampled.tables[curves]
    allowed, notes = _sound_enough(plain, sampled, legend)
    holes = hole_numbers(sampled.prints) if plan.along_depth else []
    folds = folds_of(plain, plan.folds, holes)
    tables = [sampled.tables[method.reader(problem.inputs)] for method in methods]
    is_quick = len(plan.candidates) > 1 and len(plain) > _MANY_SAMPLES
    trial_forms = [method.for_trials() if is_quick else method for method in methods]

    def fit(method: Classifier) -> Fit:
        return fitted(method, tables[methods.index(method)], problem, allowed)

    def blind(blend: Blend) -> Array:
        return blended(blend, [answers[methods.index(member)] for member in blend])

    def tried(blend: Blend) -> Trial:
        support = blind(blend)
        decoder = fit_decoder(support, plain, blend[0].graded, costs, plan.smoothing_m)
        return Trial(blend, decoder, decoder(support, plain.depth_m).against(plain, problem.facies))

    with threads() as start:
        # The first candidate seldom loses, so its long fits need not wait for the trials.
        begun = {methods.index(one): start(partial(fit, one)) for one in plan.candidates[0]}
        novelty = start(partial(fit_novelty, plain.rows(allowed & plain.logged), problem))
        pairs = list(zip(trial_forms, tables, strict=True))
        answers = blind_answers(pairs, problem, folds, allowed, start)
        trials = [trial.result() for trial in [start(partial(tried, blend)) for blend in blends]]
        winner = _winner(trials[: len(plan.candidates)], costs)
        ending = [begun.get(methods.index(one)) or start(partial(fit, one)) for one in winner.blend]
        fits, bells = tuple(one.result() for one in ending), novelty.result()
    model = FittedModel(problem, winner.blend, fits, winner.decoder, bells, plan.labels, plan.costs)
    by_well = _by_well(winner.decoder(blind(winner.blend), plain.depth_m), plain, sampled.wells)
    notes += _blanks(inventory)
    notes += _lonely_facies(plain, legend)
    notes += shared_hole_notes(sampled.wells, holes) if holes else []
    return Training(model, winner, trials, by_well, int(folds.max()) + 1, costs, notes)


def without_labels(method: Classifier, curves: Sequence[str]) -> FittedModel:
    """The model of a method that names its own facies, such as DRDN."""
    problem = Problem(
        Inputs(method.logs(tuple(curves) or MAIN_LOGS)), Legend().plus(method.own_facies(Legend()))
    )
    nothing = np.empty(0, dtype=np.int64)
    empty = Samples(np.empty((0, 3)), np.empty(0), np.empty(0), nothing, nothing, nothing > 0)
    return FittedModel(problem, (method,), (method.fit(empty, problem),))


def _members(blends: Sequence[Blend]) -> list[Classifier]:
    members = [member for blend in blends for member in blend]
    return [member for place, member in enumerate(members) if member not in members[:place]]


def _checked_legend(inventory: LogInventory, labels: Labels) -> Legend:
    legend = inventory.legend
    if inventory.samples < _LEAST_SAMPLES:
        raise InsufficientData(
            f"'{labels.source}' labels {inventory.samples} log samples, and training needs "
            f"{_LEAST_SAMPLES}. Check that its depths are those of the logs.",
            "labels",
        )
    known = {*inventory.written, *labels.names, *labels.names.values()}
    for label in labels.groups:
        if label.casefold() not in map(str.casefold, known):
            hint = suggestion(label, known)
            raise InvalidInput(f"There is no label '{label}' to group. {hint}", "labels.groups")
    if len(legend.names) < 2:
        message = f"'{labels.source}' has one facies, {legend.names[0]}, and training needs two."
        raise InsufficientData(message, "labels")
    return legend


def _winner(trials: Sequence[Trial], costs: Array | None) -> Trial:
    """The first, unless another's mistakes cost less by more than the luck of the folds."""
    best = max(trials, key=lambda trial: merit(trial.tally, costs))
    usual = merit(trials[0].tally, costs)
    return best if merit(best.tally, costs) - usual > _CLEAR_GAIN * abs(usual) else trials[0]


def _by_well(blind: Decoded, plain: Samples, wells: Sequence[str]) -> dict[str, Tally]:
    columns = (plain.facies, blind.facies, blind.confidence, plain.thickness_m)
    pieces = (np.split(column, np.flatnonzero(np.diff(plain.well)) + 1) for column in columns)
    count = blind.probabilities.shape[1]
    return {
        well: tally(truth, chosen, probability, thickness_m, count)
        for well, truth, chosen, probability, thickness_m in zip(wells, *pieces, strict=True)
    }


def _sound_enough(
    plain: Samples, sampled: TrainingSamples, legend: Legend
) -> tuple[Mask, list[Note]]:
    """The samples in good hole, and all those of a facies or a well that is mostly in bad hole.

    Coal and salt wash out by nature, and a wrong bit size can condemn a whole well.
    """
    allowed, notes = plain.sound.copy(), []
    for groups, names in ((plain.facies, legend.names), (plain.well, sampled.wells)):
        bad, every = np.bincount(groups, ~plain.sound), np.bincount(groups)
        for place in np.flatnonzero(bad > every / 2):
            allowed |= groups == place
            share = bad[place] / every[place]
            message = f"{share:.0%} of its labels are in bad hole, so training kept them."
            notes.append(Note(message, place=names[place]))
    if left_out := plain.thickness_m[~allowed].sum():
        message = f"{left_out:.1f} m of labels in bad hole were scored, but not learned from."
        notes.append(Note(message, Severity.INFO))
    return allowed, notes


def _blanks(inventory: LogInventory) -> list[Note]:
    listed = ", ".join(f"'{label}'" for label in sorted(inventory.blanks))
    message = f"Samples labelled {listed} count as unlabelled. To learn one, name it in 'groups'."
    return [Note(message, Severity.INFO)] if listed else []


def _lonely_facies(plain: Samples, legend: Legend) -> list[Note]:
    wells = [np.unique(plain.well[plain.facies == place]) for place in range(len(legend.names))]
    lonely = [name for name, own in zip(legend.names, wells, strict=True) if len(own) == 1]
    if not lonely or not plain.well.any():
        return []
    return [Note(f"Only one well has {', '.join(lonely)}, so no blind test could find it there.")]

"""A chain of two-group discriminants, with a model for each set of logs (Bucheb 1991, 3.3)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.errors import InvalidInput
from bedset.methods.facies.classifiers.classifier import (
    Classifier,
    Fit,
    Problem,
    one_hot,
    require_within,
)
from bedset.methods.facies.classifiers.fisher import (
    Discriminant,
    discriminant,
    f_test,
    group_of,
    principal_axes,
    sums_of,
)
from bedset.methods.facies.classifiers.gaussian import Gaussian
from bedset.methods.facies.features.compositional import log_sets
from bedset.methods.facies.features.inputs import Curves, Inputs
from bedset.methods.facies.labels import NO_FACIES, Legend
from bedset.methods.facies.samples import Samples


@dataclass(frozen=True)
class Cascade(Classifier):
    """``steps`` each part a ``first`` group of facies from a ``second``.

    With none, the facies are parted as Ward's tree of their means branches.
    """

    name = "discriminant"

    steps: Sequence[Mapping[str, Sequence[str]]] = ()
    components: int = 0
    standardise_by_well: bool = False

    def __post_init__(self) -> None:
        require_within("components", self.components, 0, 100)

    def reader(self, inputs: Inputs) -> Curves:
        return Curves(inputs.curves, self.standardise_by_well)

    def fit(self, samples: Samples, problem: Problem) -> Fit:
        sides = self._given(problem.legend) if self.steps else _branches(samples, problem)
        return {**sums_of(samples, problem.facies), "sides": sides}

    def predict(self, fit: Fit, samples: Samples, problem: Problem) -> Array:
        return one_hot(descend(fit["sides"], self.margins(fit, samples.values)), problem.facies)

    def margins(self, fit: Fit, values: Array) -> Array:
        """Each sample's margin at each step, by the fullest model that its logs allow."""
        margins = np.full((len(values), len(fit["sides"])), np.nan)
        for present, rows in log_sets(values):
            for step, side in enumerate(fit["sides"]):
                if model := self._fullest(fit, side, present):
                    margins[rows, step] = model[1].margin(values[rows][:, model[0]])
                else:  # One group was never seen with these logs, so the commoner one takes all.
                    margins[rows, step] = np.sign(fit["products"][:, :, 0, 0].sum(0) @ side + 0.5)
        return margins

    def explain(self, fit: Fit, problem: Problem) -> dict[str, Any]:
        fullest_first = sorted(fit["sets"], key=lambda present: -present.sum())[:16]
        described = (
            self._described(fit, side, present, problem)
            for present in fullest_first
            for side in fit["sides"]
        )
        return {"discriminants": [step for step in described if step]}

    def _fullest(self, fit: Fit, side: IntArray, present: Mask) -> tuple[Mask, Discriminant] | None:
        """The model on these logs, less the rarest ones if too few samples have them all."""
        logs, coverage = present.copy(), fit["products"][:, :, 0, 0].sum(axis=1) @ fit["sets"]
        while logs.any():
            first, second = (group_of(fit, _members(side, sign), logs) for sign in (1, -1))
            if first.count and second.count and first.count + second.count > logs.sum() + 1:
                everything = group_of(fit, range(len(side)), logs)
                axes = principal_axes(everything, self.components) if self.components else None
                return logs, discriminant(first, second, axes)
            logs[np.where(logs, coverage, np.inf).argmin()] = False
        return None

    def _described(self, fit: Fit, side: IntArray, logs: Mask, problem: Problem) -> dict[str, Any]:
        model = self._fullest(fit, side, logs)
        if not model or (model[0] != logs).any():
            return {}
        found, groups = model[1], [_members(side, sign) for sign in (1, -1)]
        first, second = (group_of(fit, group, logs).count for group in groups)
        variables = min(self.components or len(logs), int(logs.sum()))
        ratio, freedom, chance = f_test(first, second, variables, found.separation)
        return {
            "first": [problem.legend.names[place] for place in groups[0]],
            "second": [problem.legend.names[place] for place in groups[1]],
            "curves": np.array(problem.inputs.curves)[logs].tolist(),
            "coefficients": found.coefficients.tolist(),
            "contributions": found.contributions.tolist(),
            "cut": found.cut,
            "separation": found.separation,
            "f_ratio": ratio,
            "degrees_of_freedom": [variables, freedom],
            "p_value": chance,
        }

    def _given(self, legend: Legend) -> IntArray:
        sides = np.zeros((len(self.steps), len(legend.names)), dtype=np.int64)
        unparted = [set(range(len(legend.names)))]
        for number, step in enumerate(self.steps):
            first, second = (
                {legend.require(name, "steps") for name in step.get(key, ())}
                for key in ("first", "second")
            )
            if not first or not second or first & second or first | second not in unparted:
                raise InvalidInput(
                    f"Step {number + 1} must part in two all the facies, if it is the first, or "
                    f"else one group of an earlier step. The facies: {', '.join(legend.names)}.",
                    "steps",
                )
            unparted = [group for group in unparted if group != first | second] + [first, second]
            sides[number, list(first)], sides[number, list(second)] = 1, -1
        for group in (group for group in unparted if len(group) > 1):
            names = ", ".join(legend.names[place] for place in sorted(group))
            raise InvalidInput(f"No step parts {names}. Add one, or group the labels.", "steps")
        return sides


def descend(sides: IntArray, margins: Array) -> IntArray:
    """The facies that is left when each step has ruled out one of its groups.

    ``sides`` has a row a step: 1 for the facies of its first group, -1 for those of its second.
    """
    remaining = np.ones((len(margins), sides.shape[1]), dtype=bool)
    for side, margin in zip(sides, margins.T, strict=True):
        remaining &= np.where(margin[:, None] > 0, side >= 0, side <= 0)
    return np.where(np.isnan(margins).any(axis=1), NO_FACIES, remaining.argmax(axis=1))


def _members(side: IntArray, sign: int) -> list[int]:
    return [int(place) for place in np.flatnonzero(side == sign)]


def _branches(samples: Samples, problem: Problem) -> IntArray:
    from scipy.cluster.hierarchy import linkage

    bells = Gaussian().fit(samples, problem)
    spread = np.sqrt(bells["shares"] @ np.diagonal(bells["covariances"], axis1=1, axis2=2))
    members, sides = list(np.eye(problem.facies, dtype=np.int64)), []
    for first, second in linkage(bells["means"] / spread, "ward")[:, :2].astype(int):
        members.append(members[first] + members[second])
        sides.append(members[first] - members[second])
    return np.array(sides[::-1])

"""Facies as the largest share of a mixture, alone and with the cascade (Bucheb 1991, 3.4-3.5)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.errors import InvalidInput
from bedset.methods.facies.classifiers.cascade import Cascade, descend
from bedset.methods.facies.classifiers.classifier import (
    Classifier,
    Fit,
    Problem,
    Reader,
    likeliest,
    one_hot,
)
from bedset.methods.facies.classifiers.gaussian import Gaussian
from bedset.methods.facies.features.compositional import unmix
from bedset.methods.facies.features.inputs import Inputs
from bedset.methods.facies.labels import NO_FACIES, Legend
from bedset.methods.facies.samples import Samples

_ANY = -2
_NO_LIMIT = 1e9
_SHARES, _MARGINS = (0.0, 0.4, 0.55, 0.7, 0.85), (0.25, 0.5, 1.0, 2.0)


@dataclass(frozen=True)
class Compositional(Classifier):
    """``responses`` gives a facies' reading on each curve; by default its labelled mean."""

    name = "compositional"

    responses: Mapping[str, Mapping[str, Sequence[float]]] = field(default_factory=dict)
    prior: Mapping[str, float] = field(default_factory=dict)
    allow_negative: bool = False

    def own_facies(self, labelled: Legend) -> tuple[str, ...]:
        return tuple(name for name in self.responses if labelled.place(name) == NO_FACIES)

    def fit(self, samples: Samples, problem: Problem) -> Fit:
        curves, legend = problem.inputs.curves, problem.legend
        means = np.full((problem.facies, len(curves)), np.nan)
        if len(samples):
            bells = Gaussian().fit(samples, problem)
            means[bells["shares"] > 0] = bells["means"][bells["shares"] > 0]
        for name, response in self.responses.items():
            if len(response.get("values", ())) != len(curves):
                message = f"'{name}' needs a response for each of {', '.join(curves)}."
                raise InvalidInput(message, "responses")
            means[legend.require(name, "responses")] = response["values"]
        prior = np.zeros(problem.facies) if self.prior else np.ones(problem.facies)
        for name, share in self.prior.items():
            prior[legend.require(name, "prior")] = share
        return {"responses": means, "prior": prior}

    def predict(self, fit: Fit, samples: Samples, problem: Problem) -> Array:
        return one_hot(likeliest(self.shares(fit, samples.values)), problem.facies)

    def shares(self, fit: Fit, values: Array) -> Array:
        known = np.isfinite(fit["responses"]).all(axis=1)
        shares = np.full((len(values), known.size), np.nan)
        shares[:, known] = unmix(
            values,
            fit["responses"][known].T,
            prior=fit["prior"][known],
            non_negative=not self.allow_negative,
        ).shares
        return shares


@dataclass(frozen=True, eq=False)
class _Evidence:
    """For each sample: both methods' facies, that of the bed above, and how sure each is."""

    discriminant: IntArray
    compositional: IntArray
    above: IntArray
    share: Array
    margin: Array

    def meets(self, rule: Sequence[float]) -> Mask:
        discriminant, compositional, above, least_share, greatest_margin = rule
        return np.asarray(
            (self.discriminant == discriminant)
            & (self.compositional == compositional)
            & ((self.above == above) | (above == _ANY))
            & (self.share >= least_share)
            & (self.margin <= greatest_margin)
        )

    def rows(self, keep: Mask) -> "_Evidence":
        return _Evidence(*(column[keep] for column in vars(self).values()))


@dataclass(frozen=True)
class Combined(Classifier):
    """The cascade, overruled by the composition where a rule says so. None given: learned."""

    name = "combined"

    discriminant: Mapping[str, Any] = field(default_factory=dict)
    compositional: Mapping[str, Any] = field(default_factory=dict)
    rules: Sequence[Mapping[str, Any]] = ()

    def reader(self, inputs: Inputs) -> Reader:
        return Cascade(**self.discriminant).reader(inputs)

    def fit(self, samples: Samples, problem: Problem) -> Fit:
        fit = {
            **Cascade(**self.discriminant).fit(samples, problem),
            **Compositional(**self.compositional).fit(samples, problem),
        }
        given = [_coded(rule, problem.legend) for rule in self.rules]
        rules = given or list(_learned(self._evidence(fit, samples), samples.facies))
        return {**fit, "rules": np.array(rules, dtype=np.float64).reshape(-1, 5)}

    def predict(self, fit: Fit, samples: Samples, problem: Problem) -> Array:
        evidence = self._evidence(fit, samples)
        facies = evidence.discriminant
        for rule in fit["rules"]:
            facies = np.where(evidence.meets(rule), evidence.compositional, facies)
        return one_hot(facies, problem.facies)

    def explain(self, fit: Fit, problem: Problem) -> dict[str, Any]:
        names = problem.legend.names
        rules = [
            {
                "discriminant": names[int(discriminant)],
                "compositional": names[int(compositional)],
                "above": "" if above == _ANY else names[int(above)],
                "least_share": share,
                "greatest_margin": margin if margin < _NO_LIMIT else None,
            }
            for discriminant, compositional, above, share, margin in fit["rules"].tolist()
        ]
        return {**Cascade(**self.discriminant).explain(fit, problem), "rules": rules}

    def _evidence(self, fit: Fit, samples: Samples) -> _Evidence:
        margins = Cascade(**self.discriminant).margins(fit, samples.values)
        shares = Compositional(**self.compositional).shares(fit, samples.values)
        first, second, rows = descend(fit["sides"], margins), likeliest(shares), range(len(samples))
        # The margin that counts is that of the step at which the two facies part.
        parting = (fit["sides"][:, first] * fit["sides"][:, second]).argmin(axis=0)
        bed_top = np.maximum.accumulate(np.where(samples.bed_starts(first), rows, 0))
        above = np.where(samples.breaks[bed_top], NO_FACIES, first[bed_top - 1])
        return _Evidence(first, second, above, shares[rows, second], abs(margins[rows, parting]))


def _coded(rule: Mapping[str, Any], legend: Legend) -> tuple[float, ...]:
    return (
        legend.require(rule.get("discriminant", ""), "rules"),
        legend.require(rule.get("compositional", ""), "rules"),
        legend.require(rule["above"], "rules") if rule.get("above") else _ANY,
        rule.get("least_share", 0.0),
        rule.get("greatest_margin", _NO_LIMIT),
    )


def _learned(evidence: _Evidence, truth: IntArray) -> Iterator[tuple[float, ...]]:
    """For each disagreement and facies above, the limits that mend most, if that beats chance."""
    cases = np.column_stack([evidence.discriminant, evidence.compositional, evidence.above])
    for first, second, above in np.unique(cases[cases.min(axis=1) >= 0], axis=0).tolist():
        if first == second:
            continue
        rows = (cases == (first, second, above)).all(axis=1)
        own, gains = evidence.rows(rows), (truth[rows] == second) * 1 - (truth[rows] == first)
        rules = [(first, second, above, *limits) for limits in product(_SHARES, _MARGINS)]
        outcomes = [gains[own.meets(rule)] for rule in rules]
        best = int(np.argmax([outcome.sum() for outcome in outcomes]))
        if outcomes[best].sum() > 2 * np.sqrt(np.count_nonzero(outcomes[best])):
            yield rules[best]

"""A fitted facies model: applying it to a well, and its stored form."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InvalidInput
from bedset.core.models import ModelState
from bedset.core.wells import Well
from bedset.methods.conditioning.density import with_bulk_density
from bedset.methods.facies.classifiers.catalogue import Blend, classifier
from bedset.methods.facies.classifiers.classifier import Classifier, Fit, Problem
from bedset.methods.facies.classifiers.gaussian import is_novel
from bedset.methods.facies.decoding import Decoded, Decoder
from bedset.methods.facies.features.inputs import Curves, Inputs, has_rock_logs, read_curve
from bedset.methods.facies.labels import NO_FACIES, Labels, Legend
from bedset.methods.facies.samples import Samples
from bedset.methods.facies.validation.scores import Costs, Tally, tally

_KIND = "facies"
_DECODER_ARRAYS = ("outcomes", "costs")


@dataclass(frozen=True, eq=False)
class FittedModel:
    """``novelty`` is empty for a model that saw no samples."""

    problem: Problem
    members: Blend
    fits: tuple[Fit, ...]
    decoder: Decoder = field(default_factory=Decoder)
    novelty: Fit = field(default_factory=dict)
    labels: Labels | None = None
    costs: Costs | None = None

    def as_read(self, well: Well) -> Well:
        """The well as the model's training wells were seen."""
        well = blinded(well, self.labels)
        return with_bulk_density(well) if self.problem.inputs.density_from_porosity else well

    def classify(self, well: Well) -> Decoded:
        """A facies for each sample that has a log to tell it by. The labels are never read."""
        well, inputs = self.as_read(well), self.problem.inputs
        readers = {member.reader(inputs) for member in self.members}
        tables = {reader: Samples.of(well.log, reader(well)) for reader in readers}
        answers = [
            support_of(member, fit, tables[member.reader(inputs)], self.problem)
            for member, fit in zip(self.members, self.fits, strict=True)
        ]
        return self.decoder(blended(self.members, answers), well.log.md_m)

    def novel(self, well: Well) -> Array | None:
        """1 where the logs are unlike those of any facies in training."""
        if not self.novelty:
            return None
        return is_novel(self.novelty, Curves(self.problem.inputs.curves)(self.as_read(well)))

    def lacking(self, well: Well) -> list[str]:
        """The model's curves that a well does not have at all."""
        curves = self.members[0].logs(self.problem.inputs.curves)
        log = self.as_read(well).log
        return [key for key in curves if np.isnan(read_curve(log, key)).all()]

    def score(self, well: Well) -> tuple[Legend, Tally]:
        """The well's labels against its prediction, in a legend with any facies new to the model.

        Labels at depths where no tool measured the rock do not count.
        """
        if not self.labels:
            raise InvalidInput("The model has no labels to be scored against.", "labels")
        legend, truth = self.labels.places(well, self.problem.legend)
        if not len(well.log):
            return legend, tally(truth, truth, np.empty(0), np.empty(0), len(legend.names))
        decoded = self.classify(well)
        truth[(decoded.facies == NO_FACIES) & ~has_rock_logs(well.log)] = NO_FACIES
        samples = Samples.of(well.log, decoded.probabilities, truth)
        return legend, decoded.against(samples, len(legend.names))

    def explain(self) -> dict[str, Any]:
        pairs = zip(self.members, self.fits, strict=True)
        return {k: v for member, fit in pairs for k, v in member.explain(fit, self.problem).items()}

    def to_state(self) -> ModelState:
        decoder = {name: getattr(self.decoder, name) for name in _DECODER_ARRAYS}
        parts: dict[str, Fit] = {str(number): fit for number, fit in enumerate(self.fits)}
        parts |= {"novelty": self.novelty, "decoder": decoder}
        settings = {
            **asdict(self.problem),
            "members": [{"method": one.name, "parameters": vars(one)} for one in self.members],
            "smoothing_m": self.decoder.smoothing_m,
            "power": self.decoder.power,
            "labels": self.labels and asdict(self.labels),
            "costs": self.costs and asdict(self.costs),
        }
        arrays = {
            f"{part}.{name}": array
            for part, fit in parts.items()
            for name, array in fit.items()
            if array is not None
        }
        return ModelState(_KIND, settings, arrays)

    @classmethod
    def from_state(cls, state: ModelState) -> "FittedModel":
        if state.method != _KIND:
            raise InvalidInput(f"This is a {state.method} model, not a facies model.", "model")
        settings = state.settings

        def part(title: object) -> Fit:
            own = (key for key in state.arrays if key.startswith(f"{title}."))
            return {key.partition(".")[2]: state.arrays[key] for key in own}

        inputs, legend = _with_tuples(settings["inputs"]), _with_tuples(settings["legend"])
        inputs.setdefault("density_from_porosity", False)
        members = tuple(classifier(one["method"], one["parameters"]) for one in settings["members"])
        return cls(
            Problem(Inputs(**inputs), Legend(**legend), settings["seed"]),
            members,
            tuple(part(number) for number in range(len(members))),
            Decoder(settings["smoothing_m"], settings["power"], **part("decoder")),
            part("novelty"),
            settings["labels"] and Labels(**{"keeps_blanks": True} | settings["labels"]),
            settings["costs"] and Costs(**settings["costs"]),
        )


def blinded(well: Well, labels: Labels | None) -> Well:
    """The well as methods see it: with no curve that holds or was made from the labels."""
    return replace(well, log=labels.hidden(well.log)) if labels else well


def support_of(method: Classifier, fit: Fit, samples: Samples, problem: Problem) -> Array:
    """A method's answers, missing for the samples that have none of its inputs."""
    support, logged = np.full((len(samples), problem.facies), np.nan), samples.logged
    if logged.any():
        support[logged] = method.predict(fit, samples.rows(logged), problem)
    return support


def blended(members: Blend, answers: list[Array]) -> Array:
    """The weighted mean of the answers of those members that have one."""
    weights = np.array([member.weight for member in members])[:, None, None]
    voices = np.sum(np.isfinite(answers) * weights, axis=0)
    return np.asarray(np.nansum(answers * weights, axis=0) / np.where(voices, voices, np.nan))


def _with_tuples(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {key: tuple(v) if isinstance(v, list) else v for key, v in settings.items()}

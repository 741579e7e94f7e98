"""Classifying one well."""

from collections.abc import Sequence

import numpy as np

from bedset.core.errors import InsufficientData, InvalidInput
from bedset.core.logs import Log
from bedset.core.notes import Severity
from bedset.methods.facies.facies_log import Subfacies, facies_log, with_subfacies
from bedset.methods.facies.labels import Legend
from bedset.methods.facies.model import FittedModel
from bedset.store.manifests import Manifest
from bedset.v1 import facies_pb2 as pb
from bedset.v1.facies_results_pb2 import FaciesCode
from bedset.wire.reading import given
from bedset_services.facies.parameters import codes_of
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.parts import FACIES, WellRef

_NOVEL_SHARE_TO_WARN = 0.2


def facies_of(model: Manifest, splits: Sequence[pb.Subfacies]) -> list[FaciesCode]:
    """The facies that a model will write, from its manifest alone."""
    if "codes" not in model.attributes:
        raise InvalidInput(f"{model.name} is not a facies model.", "model")
    legend = Legend(tuple(model.attributes["facies"]), tuple(model.attributes["codes"]))
    return codes_of(with_subfacies(legend, _subfacies(splits)))


def classify_well(
    task: Task, ref: WellRef, model: Manifest, splits: Sequence[pb.Subfacies]
) -> pb.ClassifiedWell:
    well, fitted = task.well(ref), FittedModel.from_state(task.catalog.model(model))
    if not len(well.log):
        raise InsufficientData("The well has no logs.")
    log = facies_log(fitted, well, _subfacies(splits))
    task.save(f"{ref.name}/{FACIES}", log)
    thickness_m, facies = log.thickness_m, log.curve("FACIES")
    result = pb.ClassifiedWell(
        well=ref.name,
        label=ref.label,
        thickness_m=[thickness_m[facies.values == code].sum() for code in facies.names],
        novel_m=thickness_m[log.values_or_nan("FACIES_NOVEL") > 0].sum(),
        mean_probability=_mean_probability(log),
    )
    classified_m, lacking = sum(result.thickness_m), ", ".join(fitted.lacking(well))
    if not classified_m:
        task.note(f"No sample could be given a facies.{f' It lacks {lacking}.' * bool(lacking)}")
    elif lacking:
        task.note(f"Its facies were told without {lacking}.", Severity.INFO)
    if result.novel_m > _NOVEL_SHARE_TO_WARN * classified_m > 0:
        share = min(result.novel_m / classified_m, 1)
        task.note(f"{share:.0%} of it is unlike any facies in training. See FACIES_NOVEL.")
    return result


def _subfacies(splits: Sequence[pb.Subfacies]) -> list[Subfacies]:
    return [Subfacies(**given(split)) for split in splits]


def _mean_probability(log: Log) -> float | None:
    if "FACIES_PROB" not in log:
        return None
    known = np.isfinite(log["FACIES_PROB"])
    return float(np.average(log["FACIES_PROB"][known], weights=log.thickness_m[known]))

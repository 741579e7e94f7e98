"""What the report says of the facies."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from bedset.core.tables import Table
from bedset.core.wording import counted
from bedset.study.run import Run
from bedset.study.sections import Listing, Picture
from bedset.study.stages.facies.pictures import description_pictures, model_pictures
from bedset.v1 import facies_pb2 as pb
from bedset.v1.facies_results_pb2 import FaciesAgreement, FaciesWorkings

Block = str | Listing | Picture

_SCORE_HEADINGS = ("Thickness (m)", "Agreement (%)", "Macro F1", "Score", "Calibration error")
_FIGURES = ("minimum", "p10", "median", "p90", "maximum", "mean", "mode")


@dataclass(frozen=True)
class Findings:
    """``by_labels``: the sequence and statistics are of the labels, not of the predictions."""

    model: pb.TrainFaciesModelResponse | pb.ClusterWellsResponse
    classified: pb.ClassifyWellsResponse
    components: pb.AnalyseComponentsResponse | None
    sequence: pb.AnalyseSequenceResponse
    statistics: Table
    histograms: str
    by_labels: bool


def findings(found: Findings) -> Iterator[str]:
    model, wells = found.model, found.classified.wells
    thickness_m = np.sum([well.thickness_m for well in wells], axis=0)
    if total_m := thickness_m.sum():
        commonest = found.classified.facies[int(thickness_m.argmax())].name
        novel = sum(well.novel_m for well in wells) / total_m
        yield (
            f"Facies cover {total_m:,.0f} m in {counted(len(wells), 'well')}, and the commonest is "
            f"{commonest} ({thickness_m.max() / total_m:.0%})."
            + f" {novel:.1%} of the rock is unlike any that the model learned from."
            * bool(novel)
        )
    if isinstance(model, pb.ClusterWellsResponse):
        yield (
            f"With no labels, the logs were sorted into {len(model.facies)} electrofacies. "
            f"The data suggest {model.suggested_clusters}."
        )
    elif model.HasField("blind"):
        held_out = "blocks of depth" if len(model.wells) == 1 else "wells"
        learned = sum(any(row.predicted_m) or row.unclassified_m > 0 for row in model.blind.facies)
        text = (
            f"{learned} facies were learned from {counted(len(model.wells), 'well')}, and are "
            f"right over {model.blind.overall.agreement:.0%} of the thickness in {held_out} that "
            "were held out of training."
        )
        if model.HasField("test"):
            text += (
                f" In the {counted(len(model.test.wells), 'test well')}, which no choice saw, they "
                f"are right over {model.test.overall.agreement:.0%}."
            )
        yield text


def blocks(run: Run, found: Findings) -> Iterator[Block]:
    model = found.model
    source = "labels" if found.by_labels else "predicted facies"
    yield f"Cross-plots, transitions and statistics are those of the {source}."
    if isinstance(model, pb.TrainFaciesModelResponse) and model.HasField("blind"):
        yield from _validation(model)
        yield from _workings(model.workings)
    yield from model_pictures(run.palette, model)
    wells = (
        list(model.wells)
        if found.by_labels and isinstance(model, pb.TrainFaciesModelResponse)
        else []
    )
    yield from description_pictures(
        run,
        wells or [well.well for well in found.classified.wells],
        "FACIES_CORE" if found.by_labels else "FACIES",
        found.statistics,
        found.histograms,
        found.components,
        found.sequence,
    )
    if preferred := [one for one in found.sequence.transitions if one.preferred]:
        yield Listing(
            "Transitions that chance does not explain",
            ("Upper bed", "Lower bed", "Count", "Observed share", "Random share", "p"),
            [(t.upper, t.lower, t.count, t.observed, t.random, t.p_value) for t in preferred],
        )
    yield from _statistics(found.statistics)
    yield _proportions(found.classified)


def _validation(model: pb.TrainFaciesModelResponse) -> Iterator[Block]:
    groups = "blocks of the one labelled well" if len(model.wells) == 1 else "groups of wells"
    yield (
        f"Each of {model.folds} {groups} was held out in turn, and predicted from the rest. "
        f"The logs are {', '.join(model.curves).replace('_', ' ')}."
    )
    methods = {}
    for place, trial in enumerate(model.comparison):
        name = trial.method.replace("_", " ") + " (kept)" * (trial.blind == model.blind.overall)
        methods[f"{name} ({place + 1})" if name in methods else name] = trial.blind
    yield _scores("Methods compared on what they had not seen", "Method", methods)
    wells = dict(sorted(model.blind.wells.items()))
    wells |= {f"{well} (test)": scores for well, scores in sorted(model.test.wells.items())}
    wells |= {"All test wells": model.test.overall} if len(model.test.wells) > 1 else {}
    yield _scores("The method kept, well by well", "Well", wells)


def _scores(caption: str, heading: str, scores: Mapping[str, FaciesAgreement]) -> Listing:
    priced = any(own.HasField("score") for own in scores.values())
    rows = [
        (
            name,
            own.thickness_m,
            100 * own.agreement,
            own.macro_f1,
            *[own.score] * priced,
            own.calibration_error if own.HasField("calibration_error") else None,
        )
        for name, own in scores.items()
    ]
    return Listing(
        caption, (heading, *(h for h in _SCORE_HEADINGS if priced or h != "Score")), rows
    )


def _workings(workings: FaciesWorkings) -> Iterator[Listing]:
    if workings.discriminants:
        rows = [
            (
                ", ".join(step.first),
                ", ".join(step.second),
                ", ".join(
                    f"{curve} {coefficient:.3g} ({share:.0%})"
                    for curve, coefficient, share in zip(
                        step.curves, step.coefficients, step.contributions, strict=True
                    )
                ),
                step.cut,
                step.separation,
                step.f_ratio,
            )
            for step in workings.discriminants
        ]
        headings = ("Above R0", "Below R0", "Coefficients (share of D2)", "R0", "D2", "F")
        yield Listing("The discriminants, for each set of logs", headings, rows)
    if workings.rules:
        yield Listing(
            "Where the compositional facies prevails",
            ("Discriminant", "Compositional", "Bed above", "Least share", "Greatest margin"),
            [
                (r.discriminant, r.compositional, r.above, r.least_share, r.greatest_margin or None)
                for r in workings.rules
            ],
        )


def _proportions(classified: pb.ClassifyWellsResponse) -> Listing:
    names = [f"{facies.name} (m)" for facies in classified.facies]
    rows = [
        (well.label, *well.thickness_m, well.novel_m, well.mean_probability or None)
        for well in classified.wells
    ]
    headings = ("Well", *names, "Unlike training (m)", "Mean probability")
    return Listing("Predicted facies, in length along the hole", headings, rows)


def _statistics(statistics: Table) -> Iterator[Listing]:
    for key, other in (("facies", "zone"), ("zone", "facies")):
        rows = [
            (row[key], row["curve"].replace("_", " "), row["unit"], *(row[f] for f in _FIGURES))
            for row in statistics
            if row[key] and not row[other]
        ]
        headings = (key.title(), "Curve", "Unit", *(figure.title() for figure in _FIGURES))
        if rows:
            yield Listing(f"The logs by {key}", headings, rows)

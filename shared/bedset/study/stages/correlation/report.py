"""What the report says of the carried tops."""

from collections.abc import Iterator

import numpy as np

from bedset.core.notes import Note
from bedset.core.tables import Table
from bedset.core.wording import counted
from bedset.study.run import Run
from bedset.study.sections import Listing, Section
from bedset.study.stages.correlation.pictures import pictures
from bedset.v1 import mapping_pb2 as pb

VAGUE_M = 20
NOT_PICKED = {
    "absent": "absent",
    "above_log": "above the log",
    "below_log": "below the log",
    "unclear": "too unclear to add to a picked well",
    "withheld": "not added to a picked well",
}


def correlation_section(run: Run, response: pb.CorrelateTopsResponse, picks: Table) -> Section:
    section = Section("Correlation", list(_findings(response, picks)))
    section.notes += _vague(picks)
    section.blocks += [
        _method(response, run.settings.correlation),
        _by_top(response),
        *pictures(run, response, picks),
        _contradicted(contradicted(picks)),
        _left_out(not_picked(picks)),
    ]
    return section


def not_picked(picks: Table) -> Table:
    return picks.rows(np.isin(picks["status"], list(NOT_PICKED)))


def contradicted(picks: Table) -> Table:
    return picks.rows(picks["contradicted"] > 0)


def _findings(response: pb.CorrelateTopsResponse, picks: Table) -> Iterator[str]:
    carried = picks.rows(picks["status"] == "correlated")
    sources = counted(len(set(picks["well"][picks["status"] == "given"])), "picked well")
    said = f"Correlation found no top to add to those of {sources}."
    if len(carried):
        said = (
            f"Correlation carried {counted(len(carried), 'top')} from {sources} to "
            f"{counted(len(set(carried['well'])), 'well')}, with a median uncertainty of "
            f"{np.median(carried['uncertainty_m']):.1f} m."
        )
    counts = {words: int(np.sum(picks["status"] == key)) for key, words in NOT_PICKED.items()}
    left = ", ".join(f"{count} {words}" for words, count in counts.items() if count)
    yield f"{said} Not picked: {left}." if left else said
    if not response.HasField("blind"):
        yield "No top is given in two wells' logs, so the picks and their uncertainty are untested."
        return
    blind, doubted = response.blind, int(picks["contradicted"].sum())
    yield (
        f"As a test, {counted(blind.count, 'given top')} were hidden and picked again: half came "
        f"within {blind.median_m:.2f} m, and {blind.within_2_m:.0%} within 2 m."
        + f" Neighbouring wells contradict {counted(doubted, 'given top')}."
        * bool(doubted)
    )


def _vague(picks: Table) -> Iterator[Note]:
    vague = picks.rows((picks["status"] == "correlated") & (picks["uncertainty_m"] > VAGUE_M))
    message = f"Some carried tops may be out by over {VAGUE_M} m, and so may the zones' totals."
    return (Note(message, place=label) for label in dict.fromkeys(vague["label"].tolist()))


def _method(response: pb.CorrelateTopsResponse, settings: pb.CorrelationSettings) -> str:
    logs = ", ".join(curve.replace("_", " ") for curve in response.curves)
    component = "the first principal component of " * settings.HasField("principal_component")
    return (
        f"{counted(response.pairs, 'pair')} of wells were warped on {component}{logs}, every "
        f"{response.step_m:g} m, and reconciled over the field. Given tops were not moved. The "
        "uncertainty is scaled so that four hidden tops in five lie within it. Every pick is in "
        "tables/correlation.csv."
    )


def _by_top(response: pb.CorrelateTopsResponse) -> Listing:
    return Listing(
        "Each top, and its errors where it is given and then hidden",
        (
            *("Top", "Given", "Correlated", "Not picked", "Median uncertainty (m)"),
            *("Median error (m)", "Within 2 m (%)", "Within uncertainty (%)"),
        ),
        [
            (
                *(top.name, top.wells.get("given", 0), top.wells.get("correlated", 0)),
                sum(top.wells.get(status, 0) for status in NOT_PICKED),
                top.median_uncertainty_m or None,
                top.blind.median_m if top.blind.count else None,
                round(100 * top.blind.within_2_m) if top.blind.count else None,
                round(100 * top.blind.within_uncertainty) if top.blind.count else None,
            )
            for top in response.tops
        ],
    )


def _contradicted(picks: Table) -> Listing:
    columns = ("label", "top", "md_m", "blind_md_m", "uncertainty_m")
    return Listing(
        "Given tops that their neighbours contradict",
        ("Well", "Top", "Given (m)", "Neighbours say (m)", "Uncertainty (m)"),
        [[pick[column] for column in columns] for pick in picks],
    )


def _left_out(picks: Table) -> Listing:
    rows = [(pick["label"], pick["top"], NOT_PICKED[pick["status"]]) for pick in picks]
    return Listing("Tops that were not picked", ("Well", "Top", "Why"), rows)

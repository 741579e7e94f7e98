"""The tasks that carry tops: one for the whole field, and one that hands each well its own."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InsufficientData, InvalidInput, suggestion
from bedset.core.families import ROCK_MEASUREMENTS
from bedset.core.names import match_key
from bedset.core.notes import Severity
from bedset.core.tables import Table
from bedset.core.top_edits import TopEdit
from bedset.core.wording import counted, some
from bedset.methods.conditioning.shared_holes import shared_hole_notes
from bedset.methods.correlation import network, signatures
from bedset.methods.correlation.boundaries import boundaries, is_picked
from bedset.methods.correlation.carrying import Carried, Pick, Solve, carry_tops
from bedset.methods.correlation.reconciling import Consensus
from bedset.methods.correlation.signatures import Signature
from bedset.methods.correlation.statuses import Status
from bedset.store.catalog import Catalog
from bedset.store.manifests import Manifest
from bedset.v1 import mapping_pb2 as pb
from bedset.v1.mapping_results_pb2 import CarriedTop, PickErrors
from bedset_services.mapping.kept_warps import warped
from bedset_services.runtime.operations.jobs import Job
from bedset_services.runtime.tasks.task import Task
from bedset_services.runtime.wells.loading import load_corrections, load_well, uploaded_tops
from bedset_services.runtime.wells.parts import CORRECTED_TOPS, CORRELATED_TOPS, LOGS, TOPS, WellRef

_KEPT = ("top", "md_m", "uncertainty_m", "status", "rank")
_METHODS: dict[str, Callable[[Sequence[Signature]], list[Signature]]] = {
    "logs": list,
    "principal_component": signatures.on_first_component,
}


def correlate(
    job: Job, wells: Sequence[WellRef], request: pb.CorrelateTopsRequest
) -> pb.CorrelateTopsResponse:
    if not any({TOPS, CORRECTED_TOPS} & well.parts.keys() for well in wells):
        raise InsufficientData("No well has tops to carry. Give them in at least one.", "tops")
    response = job.run(correlate_field, wells, request)
    table = job.outputs[response.table.partition("@")[0]]
    picks = defaultdict(list)
    for row in job.catalog.table(table):
        if row["status"] != Status.GIVEN:
            picks[row["well"]].append({name: row[name] for name in _KEPT})
    job.each_with(keep_tops, [(replace(w, parts={}), picks[w.name], table) for w in wells])
    return response


def correlate_field(
    task: Task, wells: Sequence[WellRef], request: pb.CorrelateTopsRequest
) -> pb.CorrelateTopsResponse:
    curves = _curves(wells, request.curves)
    step_m = request.step_m or signatures.usual_step([_length(w) for w in wells if w.under(LOGS)])
    task.resolved(curves=curves, step_m=step_m)
    usable, found = [], []
    for well, one in zip(wells, task.map(_signature, wells, curves, step_m), strict=True):
        if isinstance(one, str):
            task.note(f"{one} It is left out of the correlation.", place=well.label)
        else:
            usable.append(well)
            found.append(one)
    if len(found) < 2:
        raise InsufficientData(f"Correlation takes two wells that have {', '.join(curves)}.")
    chosen = _with_tops(found, request.tops, usable[0].zone_rank)
    compared = _METHODS[request.WhichOneof("method") or "logs"](chosen)
    are_picked = [is_picked(uploaded_tops(task.catalog, well)) for well in usable]
    corrections = [load_corrections(task.catalog, well) for well in usable]
    carried = carry_tops(
        compared,
        closed=[picked and not request.add_to_picked_wells for picked in are_picked],
        unpicked=[bool(own) and not one for own, one in zip(corrections, are_picked, strict=True)],
        neighbours=request.neighbours or network.NEIGHBOURS,
        warp_all=lambda batches: task.map(warped, batches),
        solve_all=lambda solve, givens: task.map(_solved, givens, solve),
    )
    carried = replace(carried, picks=list(map(_without_removed, carried.picks, corrections)))
    _tell(task, usable, found, carried)
    _tell_of_picked_wells(task, [well.label for well in usable], carried)
    ranks = {match_key(top.name): top.rank for one in chosen for top in one.tops if top.rank}
    table = _table(usable, carried)
    table = table.with_columns(
        rank=[ranks.get(match_key(name), "") for name in table["top"].tolist()]
    )
    return pb.CorrelateTopsResponse(
        table=task.save(task.catalog.named("tables", "correlation"), table).reference,
        curves=curves,
        step_m=step_m,
        pairs=carried.pairs,
        tops=[_summary(name, table.rows(table["top"] == name)) for name in carried.tops],
        blind=_errors(table),
    )


def keep_tops(task: Task, well: WellRef, picks: Sequence[dict[str, Any]], source: Manifest) -> None:
    """Written even when empty, so that no earlier correlation's tops are left standing.

    ``picks`` are the well's rows of ``source``, which is here only to enter the lineage.
    """
    columns = {name: [pick[name] for pick in picks] for name in _KEPT}
    task.save(f"{well.name}/{CORRELATED_TOPS}", Table.of(**columns))


def _curves(wells: Sequence[WellRef], asked: Sequence[str]) -> list[str]:
    counts = {key: sum(well.has_curve(key) for well in wells) for key in asked or ROCK_MEASUREMENTS}
    for key in asked:
        if not counts[key]:
            logs = (log for well in wells for log in well.under(LOGS))
            there = {curve["mnemonic"] for log in logs for curve in log.attributes["curves"]}
            raise InvalidInput(f"No well has {key}. {suggestion(key, there)}", "curves")
    return list(asked) or signatures.usual_curves(counts, len(wells))


def _length(well: WellRef) -> float:
    logs = [log.attributes for log in well.under(LOGS) if log.attributes["rows"]]
    return float(np.ptp([log[end] for log in logs for end in ("top_md_m", "base_md_m")] or [0]))


def _signature(
    catalog: Catalog, well: WellRef, curves: Sequence[str], step_m: float
) -> Signature | str:
    """The well's signature, or why it has none."""
    try:
        return signatures.signature(load_well(catalog, well), curves, step_m)
    except InsufficientData as error:
        return str(error)


def _solved(catalog: Catalog, given: Array, solve: Solve) -> Consensus:
    return solve(given)


def _with_tops(found: list[Signature], names: Sequence[str], rank: str) -> list[Signature]:
    if not names:
        own = boundaries([one.tops for one in found], rank)
        return [replace(one, tops=tops) for one, tops in zip(found, own, strict=True)]
    there = {match_key(top.name): top.name for one in found for top in one.tops}
    for name in names:
        if match_key(name) not in there:
            raise InvalidInput(f"No well has '{name}'. {suggestion(name, there.values())}", "tops")
    wanted = set(map(match_key, names))
    return [
        replace(one, tops=tuple(top for top in one.tops if match_key(top.name) in wanted))
        for one in found
    ]


def _without_removed(picks: Sequence[Pick], corrections: Sequence[TopEdit]) -> list[Pick]:
    removed = {match_key(one.name) for one in corrections if one.remove}
    return [
        Pick(pick.top, Status.ABSENT, np.nan, np.nan)
        if pick.status != Status.GIVEN and match_key(pick.top) in removed
        else pick
        for pick in picks
    ]


def _tell(
    task: Task, wells: Sequence[WellRef], found: Sequence[Signature], carried: Carried
) -> None:
    is_unplaced = [bool(np.isnan(one.place_m).any()) for one in found]
    if all(is_unplaced):
        task.note("No well has a position, so each is compared with others taken at random.")
    for number, well in enumerate(wells):
        if is_unplaced[number] and not all(is_unplaced):
            task.note("With no position, it is taken to be in mid-field.", place=well.label)
        if carried.doubtful_elevations[number]:
            kb_m = well.header.kb_m
            fault = (
                "It has no elevation" if kb_m is None else f"Its elevation of {kb_m:g} m is absurd"
            )
            severity = Severity.INFO if kb_m is None else Severity.WARNING
            task.note(f"{fault}, so the structure does not guide its tops.", severity, well.label)
        for pick in carried.picks[number]:
            if pick.contradicted:
                task.note(
                    f"{pick.top} is given at {pick.md_m:.1f} m, but its neighbours put it at "
                    f"{pick.blind_md_m:.1f} ± {pick.uncertainty_m:.1f} m. It was kept.",
                    place=well.label,
                )


def _tell_of_picked_wells(task: Task, labels: Sequence[str], carried: Carried) -> None:
    """A well with few of its tops is more likely half picked than cut, so that is a warning."""
    task.notes += shared_hole_notes(labels, carried.holes.tolist())
    counts = [Counter(pick.status for pick in picks) for picks in carried.picks]
    withheld = sum(own[Status.WITHHELD] for own in counts)
    if not withheld:
        return
    wells = [label for label, own in zip(labels, counts, strict=True) if own[Status.WITHHELD]]
    is_half_picked = any(own[Status.WITHHELD] >= own[Status.GIVEN] for own in counts)
    task.note(
        f"A picked well keeps to its own tops, so {counted(withheld, 'top')} that the logs suggest "
        f"stayed out of {some(wells)}. To add them, set add_to_picked_wells = true.",
        Severity.WARNING if is_half_picked else Severity.INFO,
    )


def _table(wells: Sequence[WellRef], carried: Carried) -> Table:
    return Table.from_rows(
        [
            {"well": well.name, "label": well.label, **asdict(pick), "status": str(pick.status)}
            for well, picks in zip(wells, carried.picks, strict=True)
            for pick in picks
        ]
    )


def _summary(name: str, rows: Table) -> CarriedTop:
    widths_m = rows["uncertainty_m"][rows["status"] == Status.CORRELATED]
    return CarriedTop(
        name=name,
        wells=Counter(rows["status"].tolist()),
        median_uncertainty_m=np.median(widths_m) if len(widths_m) else None,
        blind=_errors(rows),
    )


def _errors(rows: Table) -> PickErrors | None:
    tested = rows.rows(np.isfinite(rows["blind_md_m"]))
    if not len(tested):
        return None
    errors_m = np.abs(tested["blind_md_m"] - tested["md_m"])
    return PickErrors(
        count=len(tested),
        median_m=np.median(errors_m),
        within_2_m=np.mean(errors_m <= 2),
        within_uncertainty=np.mean(errors_m <= tested["uncertainty_m"]),
    )

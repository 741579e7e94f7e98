"""Sets the depths of an upload's tables against the logs and paths of their wells."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bedset.core.notes import Severity
from bedset.core.tables import Table
from bedset.core.units import FOOT_M
from bedset.core.wells import WellHeader
from bedset.core.wording import some
from bedset.formats.options import Kind
from bedset_services.ingest.uploads.evidence import Evidence, Logged
from bedset_services.ingest.uploads.naming import Placed
from bedset_services.ingest.uploads.readings import Piece
from bedset_services.runtime.wells.parts import TRAJECTORY

_DEPTH_COLUMNS = ("md_m", "top_m", "tvd_m", "tvdss_m")


@dataclass(frozen=True)
class Verdict:
    """Options with which to read a file again, and what to tell its user of them."""

    options: dict[str, str]
    severity: Severity
    message: str


def depth_unit_by_logs(pieces: Sequence[Placed], evidence: Evidence) -> Verdict | None:
    """The unit of a table that states none, where the logs tell it."""
    own = [(one, logs) for one in pieces if (logs := evidence.logs(one.well))]
    logs = [log for _, logs in own for log in logs]
    logs = logs or [log for well in evidence.well_ids for log in evidence.logs(well)]
    if not logs:
        return None
    in_feet = 2 * sum(log.in_feet for log in logs) > len(logs)
    metres, feet = (_fit(own, evidence, scale) for scale in (1.0, FOOT_M))
    said = "The depths have no unit"
    if in_feet and feet > max(metres, 0):
        message = f"{said}, and were read as feet, as which they fit the logs, which are in feet."
        return Verdict({"depth_unit": "ft"}, Severity.REPAIR, message)
    if in_feet and (feet >= metres or metres <= 0):
        message = f"{said}, and were taken as feet, like the logs'. If not, give 'depth_unit'."
        return Verdict({"depth_unit": "ft"}, Severity.WARNING, message)
    if not in_feet and metres > max(feet, 0):
        message = f"{said}, and were read as metres, as which they fit the logs."
        return Verdict({"depth_unit": "m"}, Severity.INFO, message)
    return None


def check_reach(pieces: Sequence[Placed], evidence: Evidence) -> None:
    """Warn of tops or core that lie so far below their logs that the unit must be in doubt."""
    far = [
        one
        for one in pieces
        if one.piece.kind in (Kind.TOPS, Kind.CORE)
        and _fit([(one, logs := evidence.logs(one.well))], evidence, 1.0) < -0.5 * bool(logs)
        and _fit([(one, logs)], evidence, FOOT_M) > 0
    ]
    if far:
        wells = some([evidence.well(one.well).header.identity for one in far])
        message = f"The depths lie far below the logs of {wells}, and would fit them as feet."
        far[0].reading.report.warn(f"{message} If they are, give 'depth_unit'.", far[0].piece.line)


def paths_from_tops(pieces: Sequence[Placed], evidence: Evidence) -> list[Placed]:
    """A rough survey for each logged well that deviates, by its tops, and has no other path."""
    found: dict[str, Placed] = {}
    for one in (one for one in pieces if one.piece.path and one.well not in found):
        logs, well = evidence.logs(one.well), evidence.well(one.well)
        if logs and not len(well.survey) and not any(log.has_path for log in logs):
            piece = Piece(Kind.SURVEYS, WellHeader(), one.piece.path, one.piece.line)
            found[one.well] = replace(one, piece=piece, name=f"wells/{one.well}/{TRAJECTORY}")
            one.reading.report.warn(
                f"{well.header.identity} deviates but has no survey, so its path runs straight "
                "from top to top. Give it a survey.",
                one.piece.line,
            )
    return list(found.values())


def at_measured_depth(placed: Placed, evidence: Evidence) -> Placed:
    """Checkshots or tops that have only a vertical depth, put on the well's path."""
    table, report, line = placed.piece.value, placed.reading.report, placed.piece.line
    if not isinstance(table, Table) or "md_m" in table or placed.piece.kind == Kind.CORE:
        return placed
    well = evidence.well(placed.well)
    name, is_tops = well.header.identity, placed.piece.kind == Kind.TOPS
    if well.header.kb_m is None and "tvd_m" not in table:
        message = f"The depths are below sea level, but {name} has no elevation"
        if is_tops:
            raise report.refusal(f"{message}. Give it in a table of wells.", line)
        report.warn(f"{message}, so it was taken as zero. Give it in a table of wells.", line)
    if len(well.survey):
        report.info(f"Vertical depths were put on the path of {name}.", line)
    else:
        say = report.warn if is_tops else report.info
        say(f"{name} has no survey, so its vertical depths were put on a vertical path.", line)
    table = well.at_measured_depth(table)
    if is_tops:
        table = Table({k: v for k, v in table.columns.items() if k not in ("tvd_m", "tvdss_m")})
    if not len(table):
        raise report.refusal(f"The path of {name} reaches none of these depths. Check both.", line)
    return replace(placed, piece=replace(placed.piece, value=table))


def _fit(pieces: Sequence[tuple[Placed, list[Logged]]], evidence: Evidence, scale: float) -> float:
    """From 1 if, so scaled, every depth is logged, to -1 if every one is far below the logs."""
    scores = []
    for one, logs in pieces:
        if not logs:
            continue
        top_m, base_m = min(log.top_md_m for log in logs), max(log.base_md_m for log in logs)
        if isinstance(table := one.piece.value, Table):
            depth_m = scale * table[next(name for name in _DEPTH_COLUMNS if name in table)]
            is_logged = (depth_m > top_m - 30) & (depth_m < base_m + 30)
            score = is_logged * 1.0 - (depth_m > 1.5 * base_m + 100)
            # A survey or checkshots run from the surface, so only their end tells.
            is_from_surface = one.piece.kind in (Kind.SURVEYS, Kind.CHECKSHOTS)
            scores.append(score[-1] if is_from_surface else score.mean())
        elif (given := one.piece.header.kb_m) and (logged := evidence.logged_elevation(one.well)):
            scores.append(1.0 if abs(given * scale - logged) < 0.1 * abs(logged) else -1.0)
    return float(np.mean(scores)) if scores else 0.0

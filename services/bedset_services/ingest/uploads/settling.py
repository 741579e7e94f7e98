"""Settles, by the upload's other files and by the field, what a file alone left open."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

from bedset.core.notes import Note, Severity
from bedset.formats.options import Kind
from bedset_services.ingest.uploads.depth_checks import (
    Verdict,
    at_measured_depth,
    check_reach,
    depth_unit_by_logs,
    paths_from_tops,
)
from bedset_services.ingest.uploads.evidence import Evidence
from bedset_services.ingest.uploads.horizon_checks import domain_by_field, placed_by_volume
from bedset_services.ingest.uploads.naming import Placed
from bedset_services.ingest.uploads.readings import Reading

ReadAgain = Callable[[Reading, dict[str, str]], Reading]


def settled(
    placed: Sequence[Placed], gather: Callable[[Sequence[Placed]], Evidence], again: ReadAgain
) -> list[Placed]:
    """Units come first, since paths need them; then depths, since horizons are tried on tops."""
    evidence, result = gather(placed), []
    for reading, own in _by_file(placed).items():
        if reading.kind not in (Kind.LOGS, Kind.HORIZON) and own[0].piece.is_assumed:
            own = _obeying(depth_unit_by_logs(own, evidence), own, again)
        if own[0].well:
            check_reach(own, evidence)
            _hush_strangers(reading, own)
        if reading.kind == Kind.LOGS:
            _hush_lacking_logs(reading, own, evidence)
        result += own
    result += paths_from_tops(result, gather(result))
    evidence = gather(result)
    result = [at_measured_depth(one, evidence) if one.well else one for one in result]
    evidence, final = gather(result), []
    for reading, own in _by_file(result).items():
        if reading.kind == Kind.HORIZON:
            if own[0].piece.is_assumed:
                own = _obeying(domain_by_field(own[0], evidence), own, again)
            own = [placed_by_volume(one, evidence) for one in own]
        final += own
    return final


def _hush_strangers(reading: Reading, placed: Sequence[Placed]) -> None:
    """Doubts about the rows of wells that were left out would only hide those that matter."""
    stored = {one.piece for one in placed}
    idle = {note for piece in reading.pieces if piece not in stored for note in piece.notes}
    if reading.kind != Kind.LOGS:
        reading.report.notes = [note for note in reading.report.notes if note not in idle]


def _hush_lacking_logs(reading: Reading, placed: Sequence[Placed], evidence: Evidence) -> None:
    """A run that lacks a main log is no cause for a warning if another run of its well has it."""
    from bedset.formats.recognition.review import is_answered

    def families(well: str) -> set[str]:
        return {family for log in evidence.logs(well) for family in log.families}

    reading.report.notes = [
        replace(note, severity=Severity.INFO)
        if note.severity == Severity.WARNING
        and all(is_answered(note.message, families(one.well)) for one in placed)
        else note
        for note in reading.report.notes
    ]


def _by_file(placed: Sequence[Placed]) -> dict[Reading, list[Placed]]:
    files: defaultdict[Reading, list[Placed]] = defaultdict(list)
    for one in placed:
        files[one.reading].append(one)
    return files


def _obeying(verdict: Verdict | None, placed: list[Placed], again: ReadAgain) -> list[Placed]:
    """A file's pieces as it reads with the verdict's options. Its notes change with them."""
    if verdict is None:
        return placed
    reading = placed[0].reading
    new, report = again(reading, verdict.options), reading.report
    on_wells = [note for note in report.notes if note not in reading.notes]
    reading.notes = [*new.notes, Note(verdict.message, verdict.severity, report.name)]
    reading.pieces = new.pieces
    report.notes = [*reading.notes, *on_wells]
    pieces = {(piece.line, piece.title, piece.header.identity): piece for piece in new.pieces}
    keys = ((one.piece.line, one.piece.title, one.piece.header.identity) for one in placed)
    return [replace(one, piece=pieces[key]) for one, key in zip(placed, keys, strict=True)]

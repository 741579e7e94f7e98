"""The file of corrected tops that a study names: a row a correction, in metres."""

import csv
import hashlib
import io
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path

from bedset.client import Field
from bedset.core.errors import BedsetError, UnreadableFile
from bedset.core.top_edits import TopEdit
from bedset.v1 import ingest_pb2 as pb

REMOVED = "removed"
_HEADINGS = ["well", "top", "md_m", "from_md_m"]

ByWell = Mapping[str, Sequence[TopEdit]]


def read_corrections(path: Path) -> dict[str, list[TopEdit]]:
    lines = _text(path).splitlines()
    parted_by = max(",;\t", key=lines[0].count) if lines else ","
    headings, *rows = [*csv.reader(lines, delimiter=parted_by)] or [[]]
    if _filled([heading.lower() for heading in headings]) not in (_HEADINGS, _HEADINGS[:3]):
        raise UnreadableFile(f"{path.name} line 1: the headings must be {', '.join(_HEADINGS)}.")
    by_well: dict[str, list[TopEdit]] = {}
    for line, cells in enumerate(map(_filled, rows), start=2):
        place = f"{path.name} line {line}"
        if not cells:
            continue
        if not 3 <= len(cells) <= len(_filled(headings)) or not all(cells):
            raise UnreadableFile(f"{place}: give a well, a top, and a depth or '{REMOVED}'.")
        well, top, depth, *start = cells
        md_m = None if depth.lower() == REMOVED else _depth(depth, parted_by, place)
        from_md_m = _depth(start[0], parted_by, place) if start else None
        correction = TopEdit(top, md_m, remove=md_m is None, from_md_m=from_md_m)
        by_well.setdefault(well, []).append(correction)
    return by_well


def holds_corrections(path: Path) -> bool:
    """Only the last heading tells it from a table of tops. A spreadsheet may have saved it anew."""
    with path.open("rb") as file:
        start = file.read(200).replace(b"\0", b"").lower()
    return re.findall(r"\w+", start.decode("ascii", "ignore"))[:4] == _HEADINGS


def corrections_text(by_well: ByWell) -> str:
    text = io.StringIO()
    rows = csv.writer(text, lineterminator="\n")
    rows.writerow(_HEADINGS)
    for well, own in by_well.items():
        rows.writerows([well, o.name, REMOVED if o.remove else o.md_m, o.from_md_m] for o in own)
    return text.getvalue()


def send_corrections(field: Field, path: Path, by_well: ByWell) -> pb.FileReport:
    """Store each well's corrections, and report on the file as an upload would."""
    sha256 = hashlib.sha256(path.read_bytes()).hexdigest()
    report = pb.FileReport(path=path.name, kind=pb.FILE_KIND_TOPS, sha256=sha256)
    spellings: dict[str, str] = {}
    for well, own in by_well.items():
        try:
            receipt = field.ingest.correct_tops(well, map(asdict, own)).receipt
        except BedsetError as error:
            raise type(error)(f"{path.name}: {error}", "data.corrected_tops") from error
        other = spellings.setdefault(receipt.resources[0].partition("@")[0], well)
        if other != well:
            raise UnreadableFile(f"{path.name}: '{other}' and '{well}' are one well. Use one name.")
        report.resources.extend(receipt.resources)
        report.notes.extend(receipt.notes)
    return report


def _text(path: Path) -> str:
    raw = path.read_bytes()
    try:
        return raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise UnreadableFile(f"{path.name} line {line} is not UTF-8. Save it as UTF-8.") from error


def _filled(cells: Sequence[str]) -> list[str]:
    """The cells up to the last that holds anything."""
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _depth(text: str, parted_by: str, place: str) -> float:
    """Where semicolons part the cells, a comma is the decimal mark."""
    try:
        depth = float(text.replace(",", ".") if parted_by == ";" else text)
    except ValueError:
        depth = math.nan
    if not math.isfinite(depth):
        raise UnreadableFile(f"{place}: '{text}' is no depth in metres, such as 2410.5.")
    return depth

"""What each file of a folder holds, or why a study cannot use it."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from bedset.core.errors import BedsetError
from bedset.core.families import Family
from bedset.core.logs import Log
from bedset.core.tables import Table
from bedset.core.wells import WellHeader
from bedset.formats.options import Kind, Options
from bedset.formats.parts import Part
from bedset.formats.reading import read_file
from bedset.formats.reports import Report
from bedset.formats.tables.cells.workbooks import read_sheets
from bedset.formats.tables.reading import UNKNOWN_CONTENT
from bedset.study.corrections_file import holds_corrections
from bedset.study.outputs import RESULTS

_NOT_DATA = {
    "a document": ".pdf .doc .docx .ppt .pptx .rtf .md .html .htm",
    "a picture": ".png .jpg .jpeg .tif .tiff .gif .bmp .svg .cgm",
    "an archive; unpack it first": ".zip .tar .tgz .7z .rar",
    "a program or its settings": ".py .ipynb .m .toml .json .yaml .yml .xml .prj .exe",
}
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
# Two studies that named one such file would change each other's tops, so the user must choose.
_CORRECTIONS = "It holds a study's corrections. To apply them, name it as corrected_tops."
_LABEL_WORDS = ("FACIES", "LITH")


@dataclass(eq=False)
class Entry:
    """A file, or one of its sheets. ``options`` are those that the study must give it."""

    path: Path
    kind: Kind
    headers: list[WellHeader] = field(default_factory=list)
    options: dict[str, str] = field(default_factory=dict)
    kinds: set[Kind] = field(default_factory=set)
    families: set[Family] = field(default_factory=set)
    labels: list[str] = field(default_factory=list)
    size: int = 0  # rows, or traces

    @property
    def is_nameless(self) -> bool:
        is_of_wells = self.kind not in (Kind.HORIZON, Kind.POLYGONS, Kind.VOLUME)
        return is_of_wells and not any(header.identity for header in self.headers)


@dataclass
class Inventory:
    """``left_out`` has a line for each file that is in no entry, with the cause."""

    folder: Path
    entries: list[Entry] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)

    def of(self, kind: Kind) -> list[Entry]:
        return [entry for entry in self.entries if entry.kind == kind]

    def name(self, path: Path) -> str:
        return path.relative_to(self.folder).as_posix()

    def leave_out(self, entry: Entry, cause: str) -> None:
        sheet = f", sheet '{entry.options['sheet']}'" if "sheet" in entry.options else ""
        self.entries = [other for other in self.entries if other is not entry]
        self.left_out.append(f"{self.name(entry.path)}{sheet}: {cause}")


def take_inventory(folder: Path) -> Inventory:
    found = Inventory(folder)
    for path in _files(folder):
        ending = path.suffix.lower()
        if what := next((w for w, endings in _NOT_DATA.items() if ending in endings.split()), ""):
            found.left_out.append(f"{found.name(path)}: It is {what}.")
            continue
        try:
            if holds_corrections(path):
                found.left_out.append(f"{found.name(path)}: {_CORRECTIONS}")
                continue
            for options in _sheets(path, found):
                _add(found, path, options)
        except BedsetError as refusal:
            found.left_out.append(str(refusal))
        except OSError as error:
            found.left_out.append(f"{found.name(path)}: It cannot be opened: {error.strerror}.")
    return found


def _files(folder: Path) -> Iterator[Path]:
    """Every file but hidden ones and the results of earlier runs."""
    for parent, folders, names in os.walk(folder):
        is_output = RESULTS in names and Path(parent) != folder
        folders[:] = [] if is_output else sorted(one for one in folders if one[0] != ".")
        for name in () if is_output else sorted(names):
            if not name.startswith((".", "~$")):
                yield Path(parent, name)


def _sheets(path: Path, found: Inventory) -> list[dict[str, str]]:
    if path.suffix.lower() not in _WORKBOOKS:
        return [{}]
    titles = read_sheets(path.read_bytes(), "", Report(found.name(path)))
    return [{"sheet": title} for title in titles] if len(titles) > 1 else [{}]


def _add(found: Inventory, path: Path, options: dict[str, str]) -> None:
    report, sheet = Report(found.name(path)), options.get("sheet", "")
    try:
        content = read_file(path, Options(sheet=sheet), report)
    except BedsetError as refusal:
        found.left_out.append(f"{refusal} (sheet '{sheet}')" if sheet else str(refusal))
        return
    if not isinstance(content, list):
        found.entries.append(Entry(path, Kind.VOLUME, size=content.geometry.traces))
        return
    entry = _entry(path, [part for first in content for part in (first, *first.beside)], options)
    siblings = (one for one in found.entries if one.path == path and one.kind == entry.kind)
    twin = next((one for one in siblings if one.headers == entry.headers), None)
    found.entries.append(entry)
    if any(note.message.startswith(UNKNOWN_CONTENT) for note in report.notes):
        found.leave_out(entry, "It has depths, but no column that shows what it holds.")
    elif twin and not entry.is_nameless:
        found.leave_out(
            entry, f"The sheet '{twin.options['sheet']}' has {entry.kind} of its wells."
        )


def _entry(path: Path, parts: Sequence[Part], options: dict[str, str]) -> Entry:
    entry = Entry(path, parts[0].kind, [part.header for part in parts], options)
    for part in parts:
        entry.kinds.add(part.kind)
        entry.size += len(part.value or ())
        if isinstance(part.value, Log):
            present = [curve for curve in part.value.curves if curve.count]
            entry.families |= {curve.family for curve in present}
            entry.labels += [
                curve.mnemonic
                for curve in present
                if any(word in curve.mnemonic.upper() for word in _LABEL_WORDS)
                and "CONFIDENCE" not in curve.mnemonic.upper()
                and curve.is_discrete
            ]
        elif isinstance(part.value, Table) and "facies" in part.value:
            entry.labels.append("facies")
    return entry

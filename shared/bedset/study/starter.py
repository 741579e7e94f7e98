"""Looks at a folder of files, and drafts a commented study file for them."""

import json
import os
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from bedset.core.errors import BedsetError, NotFound
from bedset.core.families import ROCK_MEASUREMENTS, Family
from bedset.core.logs import Log
from bedset.core.tables import Table
from bedset.core.wording import counted, some
from bedset.formats.options import Kind, Options
from bedset.formats.parts import Part
from bedset.formats.reading import read_file
from bedset.formats.reports import Report
from bedset.study.outputs import RESULTS

_ENDINGS = (".las", ".dlis", ".lis", ".csv", ".tsv", ".xlsx", ".sgy", ".segy")
# These may be data, but are as likely to be prose, so they pass in silence if they do not read.
_DOUBTFUL_ENDINGS = (".txt", ".dat", ".xyz")
_KEYS = {Kind.HORIZON: "horizons", Kind.VOLUME: "volumes"}
_LABEL_WORDS = ("FACIES", "LITH")


@dataclass
class Findings:
    """``curves`` counts the logs that have each family; ``labels`` those with each label curve."""

    files: defaultdict[Kind, list[Path]] = field(default_factory=lambda: defaultdict(list))
    refused: list[str] = field(default_factory=list)
    curves: Counter[Family] = field(default_factory=Counter)
    labels: Counter[str] = field(default_factory=Counter)
    wells: set[str] = field(default_factory=set)
    wells_by_folder: defaultdict[Path, set[str]] = field(default_factory=lambda: defaultdict(set))
    nameless: set[Path] = field(default_factory=set)
    has_positions: bool = False

    def add(self, path: Path, parts: Sequence[Part]) -> None:
        self.files[parts[0].kind].append(path)
        for part in parts:
            if part.kind == Kind.LOGS and part.header.identity:
                self.wells_by_folder[path.parent].add(part.header.identity)
            elif part.kind != Kind.HORIZON and not part.header.identity:
                self.nameless.add(path)
            self.has_positions |= (part.header.x_m or part.header.latitude) is not None
            if isinstance(part.value, Log):
                self.wells.add(part.header.identity or path.name)
                present = [curve for curve in part.value.curves if curve.count]
                self.curves.update({curve.family for curve in present})
                self.labels.update(
                    curve.mnemonic
                    for curve in present
                    if any(word in curve.mnemonic.upper() for word in _LABEL_WORDS)
                    and "CONFIDENCE" not in curve.mnemonic.upper()
                    and curve.is_discrete
                )
            elif isinstance(part.value, Table) and "facies" in part.value:
                self.labels["facies"] += 1

    def neighbour(self, path: Path) -> str:
        """The well of a file that names none, if it stands among the logs of just one."""
        beside = self.wells_by_folder.get(path.parent, set())
        is_among_own = len(beside) == 1 and len(self.wells_by_folder) > 1
        return min(beside) if path in self.nameless and is_among_own else ""


def starter_study(folder: Path, beside: Path) -> str:
    """The text of a study file that is to be saved in the folder ``beside``."""
    if not folder.is_dir():
        raise NotFound(f"There is no folder {folder}.")
    found = _examine(folder)
    if not found.files[Kind.LOGS]:
        causes = "".join(f"\n{cause}" for cause in found.refused[:5])
        raise NotFound(f"{folder} holds no log that can be read (LAS, DLIS, LIS, CSV).{causes}")
    lines = [
        "# A stage runs when its table is present. An empty table means defaults that are picked",
        "# from the data and stated in the report.",
        f"field = {_quoted(folder.resolve().name or 'field')}",
        '# crs = "EPSG:23031"  # the system of X and Y; needed only to mix them with latitudes',
        "",
        *_data_table(found, beside),
        *_stage_tables(found),
    ]
    return "\n".join(lines) + "\n"


def _examine(folder: Path) -> Findings:
    found = Findings()
    for path in _candidates(folder):
        report = Report(path.relative_to(folder).as_posix())
        is_doubtful = path.suffix.lower() in _DOUBTFUL_ENDINGS
        try:
            content = read_file(path, Options(), report)
        except BedsetError as refusal:
            found.refused += [] if is_doubtful else [str(refusal)]
            continue
        if isinstance(content, list):
            found.add(path, content)
        else:
            found.files[Kind.VOLUME].append(path)
    return found


def _candidates(folder: Path) -> Iterator[Path]:
    """Files that may be data, leaving out hidden ones and the results of earlier runs."""
    for parent, folders, names in os.walk(folder):
        is_output = RESULTS in names and Path(parent) != folder
        folders[:] = [] if is_output else sorted(one for one in folders if one[0] != ".")
        for name in () if is_output else sorted(names):
            is_data = name.lower().removesuffix(".gz").endswith((*_ENDINGS, *_DOUBTFUL_ENDINGS))
            if is_data and not name.startswith((".", "~$")):
                yield Path(parent, name)


def _data_table(found: Findings, beside: Path) -> Iterator[str]:
    yield "[data]  # Paths are relative to this file."
    volumes = sorted(found.files[Kind.VOLUME], key=lambda path: -path.stat().st_size)
    for kind in Kind:
        paths = volumes[1:] if kind == Kind.VOLUME else found.files[kind]
        if kind == Kind.VOLUME and volumes:
            yield f"seismic = {_quoted(_relative(volumes[0], beside))}"
        if paths:
            patterns = list(_entries(paths, found, beside))
            listed = "".join(f"\n    {pattern}," for pattern in patterns) + "\n"
            line = f"{_KEYS.get(kind, kind)} = [{listed if len(patterns) > 1 else patterns[0]}]"
            line += f"  # {counted(len(paths), 'file')}" * (len(paths) > len(patterns))
            # Further volumes are used only when asked for, and need not be stored until then.
            yield "# " + line.replace("\n", "\n# ") if kind == Kind.VOLUME else line
    yield '# curve_aliases = { DENSX = "bulk_density" }  # for a mnemonic that is not known'
    yield '# well_aliases = { "NO 15/9-F-12" = "15/9-F-12" }  # for a table\'s own spelling'
    if found.refused:
        yield "# These files were left out:"
        yield from (f"#   {_printable(cause)}" for cause in found.refused)


def _entries(paths: Sequence[Path], found: Findings, beside: Path) -> Iterator[str]:
    for pattern in _patterns([path for path in paths if not found.neighbour(path)]):
        yield _quoted(_relative(pattern, beside))
    for path in filter(found.neighbour, paths):
        well = _quoted(found.neighbour(path))
        yield f"{{ path = {_quoted(_relative(path, beside))}, well = {well} }}"


def _patterns(paths: Sequence[Path]) -> Iterator[Path]:
    """A glob pattern for each folder and ending, if it finds these files and no others."""
    groups: defaultdict[tuple[Path, str], list[Path]] = defaultdict(list)
    for path in paths:
        ending = "".join(path.suffixes[-2 if path.suffix.lower() == ".gz" else -1 :])
        groups[path.parent, ending].append(path)
    for (parent, ending), own in groups.items():
        every = [path for path in parent.iterdir() if path.name.lower().endswith(ending.lower())]
        is_plain = not any(letter in str(parent) for letter in "*?[")
        yield from [parent / f"*{ending}"] if is_plain and 1 < len(own) == len(every) else own


def _stage_tables(found: Findings) -> Iterator[str]:
    has_tops, several = bool(found.files[Kind.TOPS]), len(found.wells) > 1
    is_placed = found.has_positions or bool(found.curves[Family.X])
    porous = (Family.BULK_DENSITY, Family.DENSITY_POROSITY, Family.NEUTRON, Family.SONIC)
    has_porosity = any(found.curves[family] for family in porous)
    has_logs = any(found.curves[family] for family in ROCK_MEASUREMENTS)
    labels = [label for label, _ in found.labels.most_common()]
    labels_key = f"labels = {_quoted(labels[0])}" if labels else '# labels = "LITH"'
    others = f"; also found: {_printable(some(labels[1:]))}" if labels[1:] else ""
    can_predict = bool(found.files[Kind.VOLUME]) and is_placed and has_porosity and several
    stages = (
        ("conditioning", True, "splices each well's runs and flags bad hole", ""),
        ("correlation", has_tops and several, "carries tops to the wells that lack them", ""),
        (
            "facies",
            has_logs,
            "learns facies from labels; with none, clusters the logs",
            f"{labels_key}  # a curve, or a column of the core table{others}",
        ),
        ("petrophysics", has_porosity, "shale volume, porosity, saturation, permeability", ""),
        ("maps", is_placed and len(found.wells) > 2, "needs three wells with positions", ""),
        ("seismic", can_predict, "predicts a log from seismic", 'target = "PHIE"'),
    )
    for key, is_possible, purpose, setting in stages:
        off = "" if is_possible else "# "
        yield f"\n{off}[{key}]  # {purpose}"
        if setting:
            yield off + setting.removeprefix(off)


def _relative(path: Path, beside: Path) -> str:
    """The path from the study file's folder, or from the root if it lies elsewhere."""
    relative = Path(os.path.relpath(path, beside))
    return (path.absolute() if ".." in relative.parts else relative).as_posix()


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)

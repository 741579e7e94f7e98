"""Writes the text of a study file for what a folder holds."""

import json
import os
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from bedset.core.errors import NotFound
from bedset.core.families import ROCK_MEASUREMENTS, Family
from bedset.core.wording import counted, some
from bedset.formats.options import Kind
from bedset.study.starter.inventory import Entry, Inventory, take_inventory
from bedset.study.starter.matching import LoggedWells, match_files

_KEYS = {Kind.HORIZON: "horizons", Kind.VOLUME: "volumes"}
_POROSITY_LOGS = {Family.BULK_DENSITY, Family.DENSITY_POROSITY, Family.NEUTRON, Family.SONIC}
# Fewer traces are those along a well, and no survey to predict over.
_FEWEST_TRACES = 10


def starter_study(folder: Path, beside: Path) -> str:
    """The text of a study file that is to be saved in the folder ``beside``."""
    if not folder.is_dir():
        raise NotFound(f"There is no folder {folder}.")
    found = take_inventory(folder)
    if not found.of(Kind.LOGS):
        causes = "".join(f"\n{cause}" for cause in found.left_out[:5])
        raise NotFound(f"{folder} holds no log that can be read (LAS, DLIS, LIS, CSV).{causes}")
    wells = match_files(found)
    lines = [
        "# A stage runs when its table is present. An empty table means defaults that are picked",
        "# from the data and stated in the report.",
        f"field = {_quoted(folder.resolve().name or 'field')}",
        *_field_settings(found),
        "",
        *_data_table(found, beside),
        *_stage_tables(found, wells),
    ]
    return "\n".join(lines) + "\n"


def _field_settings(found: Inventory) -> Iterator[str]:
    stated = Counter(
        header.crs for entry in found.entries for header in entry.headers if header.crs
    )
    if stated:
        yield f"crs = {_quoted(stated.most_common(1)[0][0])}  # as the files say"
    else:
        yield '# crs = "EPSG:23031"  # the system of X and Y, to mix them with latitudes'
    if any(Kind.TOPS in entry.kinds for entry in found.entries):
        yield '# zone_rank = "group"  # by default, formations zone the wells'


def _data_table(found: Inventory, beside: Path) -> Iterator[str]:
    yield "[data]  # Paths are relative to this file."
    volumes = sorted(found.of(Kind.VOLUME), key=lambda entry: -entry.path.stat().st_size)
    for kind in Kind:
        entries = volumes[1:] if kind == Kind.VOLUME else found.of(kind)
        if kind == Kind.VOLUME and volumes:
            yield f"seismic = {_quoted(_relative(volumes[0].path, beside))}"
        if entries:
            patterns = list(_listed(entries, beside))
            listed = "".join(f"\n    {pattern}," for pattern in patterns) + "\n"
            line = f"{_KEYS.get(kind, kind)} = [{listed if len(patterns) > 1 else patterns[0]}]"
            line += f"  # {counted(len(entries), 'file')}" * (len(entries) > len(patterns))
            # Further volumes are used only when asked for, and need not be stored until then.
            yield "# " + line.replace("\n", "\n# ") if kind == Kind.VOLUME else line
    yield '# curve_aliases = { DENSX = "bulk_density" }  # for a mnemonic that is not known'
    yield '# well_aliases = { "Old name 1" = "15/9-F-12" }  # for a table\'s own spelling'
    if found.left_out:
        yield "# These files were left out:"
        yield from (f"#   {_printable(cause)}" for cause in sorted(found.left_out))


def _listed(entries: Sequence[Entry], beside: Path) -> Iterator[str]:
    for pattern in _patterns([entry.path for entry in entries if not entry.options]):
        yield _quoted(_relative(pattern, beside))
    for entry in (entry for entry in entries if entry.options):
        options = {"path": _relative(entry.path, beside), **entry.options}
        yield f"{{ {', '.join(f'{key} = {_quoted(text)}' for key, text in options.items())} }}"


def _patterns(paths: Sequence[Path]) -> Iterator[Path]:
    """A glob pattern for each folder and ending, if it finds these files and no others."""
    groups: defaultdict[tuple[Path, str], list[Path]] = defaultdict(list)
    for path in paths:
        ending = "".join(path.suffixes[-2 if path.suffix.lower() == ".gz" else -1 :])
        groups[path.parent, ending].append(path)
    for (parent, ending), own in groups.items():
        every = [path for path in parent.iterdir() if path.name.lower().endswith(ending.lower())]
        is_plain = ending and not any(letter in str(parent) for letter in "*?[")
        yield from [parent / f"*{ending}"] if is_plain and 1 < len(own) == len(every) else own


def _stage_tables(found: Inventory, wells: LoggedWells) -> Iterator[str]:
    families = {family for entry in found.entries for family in entry.families}
    headers = [header for entry in found.entries for header in entry.headers]
    count = len(wells.index.headers)
    picked = {well for one in found.entries if Kind.TOPS in one.kinds for well in wells.of(one)}
    lacks_tops = any(Kind.TOPS in one.kinds for one in found.entries) and len(picked) < count > 1
    is_placed = Family.X in families or any(one.x_m or one.latitude for one in headers)
    has_porosity = bool(families & _POROSITY_LOGS)
    is_electric = {Family.SPONTANEOUS_POTENTIAL, Family.DEEP_RESISTIVITY} <= families
    has_logs = not families.isdisjoint(ROCK_MEASUREMENTS)
    has_survey = any(entry.size >= _FEWEST_TRACES for entry in found.of(Kind.VOLUME))
    uses = Counter(label for entry in found.entries for label in entry.labels)
    labels = [label for label, _ in uses.most_common()]
    labels_key = f"labels = {_quoted(labels[0])}" if labels else '# labels = "LITH"'
    others = f"; also found: {_printable(some(labels[1:]))}" if labels[1:] else ""
    can_predict = has_survey and is_placed and has_porosity and count > 1
    can_tie = bool(found.of(Kind.VOLUME)) and Family.SONIC in families and (is_placed or count == 1)
    is_only_tied = can_tie and not can_predict
    has_trap = bool(found.of(Kind.HORIZON)) and bool(picked) and is_placed and has_porosity
    reservoir = '{ top = "Brent", base = "Dunlin", oil_volume_factor = 1.25 }'
    stages = (
        ("conditioning", True, "splices each well's runs and flags bad hole", ""),
        ("correlation", lacks_tops, "carries tops to the wells that lack them", ""),
        (
            "facies",
            has_logs,
            "learns facies from labels; with none, clusters the logs",
            f"{labels_key}  # a curve, or a column of the core table{others}",
        ),
        (
            "petrophysics",
            has_porosity or is_electric,
            "shale volume, porosity, saturation, permeability",
            "",
        ),
        (
            "seismic",
            can_predict or can_tie,
            "ties the wells, and predicts a log from seismic",
            "# " * is_only_tied + 'target = "PHIE"',
        ),
        (
            "maps",
            is_placed and (count > 2 or has_trap),
            "needs three placed wells, or a horizon",
            "",
        ),
        (
            "volumetrics",
            has_trap,
            "volumes in place, from horizons and the zones with pay",
            f"# reservoirs = [{reservoir}]",
        ),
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

"""Reads each frame of a DLIS or LIS file as a log."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from bedset.core.errors import UnreadableFile
from bedset.core.units import find_unit
from bedset.core.wording import some
from bedset.formats import limits
from bedset.formats.headers.holes import stated_matrix
from bedset.formats.headers.items import Fact, Items
from bedset.formats.headers.reading import well_header
from bedset.formats.logs import canonical_log
from bedset.formats.mnemonics import DEPTHS
from bedset.formats.options import Kind, Options
from bedset.formats.parts import Part
from bedset.formats.raw_curves import RawCurve
from bedset.formats.reports import Report

_PATIENCE_S, _SLOWEST_BYTES_PER_S = 60, 1 << 20


def read_frames(data: bytes, kind: str, options: Options, report: Report) -> list[Part]:
    """``kind`` is "DLIS" or "LIS". A frame that cannot be read is reported, if another can."""
    parts, refusals = [], []
    with tempfile.TemporaryDirectory(prefix="bedset-") as folder:
        for frame in _extracted(data, kind, Path(folder), report):
            own = Report(f"{report.name} frame {frame['name']}")
            try:
                parts += _frame_parts(frame, Path(folder), options, own)
                report.notes += own.notes
            except UnreadableFile as refusal:
                refusals.append(refusal)
    if not parts:
        raise refusals[0] if refusals else report.refusal("There are no frames with curves.")
    for skipped in refusals:
        report.warn(f"A frame was left out. {skipped}")
    return parts


def _extracted(data: bytes, kind: str, folder: Path, report: Report) -> list[dict[str, Any]]:
    source, result = folder / "source", folder / "frames.json"
    source.write_bytes(data)
    command = [sys.executable, "-P", "-m", "bedset.formats.dlis.extraction", source, kind, folder]
    patience_s = _PATIENCE_S + len(data) / _SLOWEST_BYTES_PER_S
    damaged = f"The {kind} file is damaged or truncated. Copy or export it again."
    try:
        ended = subprocess.run(list(map(str, command)), capture_output=True, timeout=patience_s)
    except subprocess.TimeoutExpired as error:
        raise report.refusal(damaged) from error
    found: dict[str, Any] = (
        json.loads(result.read_bytes()) if result.exists() else {"error": "it crashed"}
    )
    if "error" in found:
        raise report.refusal(
            f"{damaged} (dlisio: {found['error'].replace(str(source), 'the file')})"
        )
    if complaint := " ".join(ended.stderr.decode(errors="replace").split()):
        report.warn(f"dlisio says: {complaint[:300]}")
    return list(found["frames"])


def _frame_parts(
    frame: dict[str, Any], folder: Path, options: Options, report: Report
) -> list[Part]:
    channels = frame["channels"]
    limits.check_curves(report.name, len(channels))
    if wide := [channel["name"] for channel in channels if "array" not in channel]:
        report.warn(f"Left out {some(wide)}, which hold arrays or text, not one number a depth.")
    curves = [
        RawCurve(one["name"], np.load(folder / one["array"]), one["unit"], one["description"])
        for one in channels
        if "array" in one
    ]
    if len(curves) < 2 or not len(curves[0].values):
        return []
    index, *curves = curves
    stated = find_unit(index.unit)
    is_index = frame["is_indexed"] and "array" in channels[0]
    is_length = stated is not None and stated.quantity == "length"
    if not (is_index and is_length) and index.mnemonic.upper() not in DEPTHS:
        message = f"The frame is indexed by {index.mnemonic if is_index else 'number'}, not depth."
        raise report.refusal(f"{message} Export it on measured depth.")
    unit = find_unit(options.depth_unit) or (stated if is_length else None)
    if unit is None:
        raise report.refusal("The depth unit is not stated. Give it as 'depth_unit'.")
    for curve in curves:
        curve.values[(curve.values == frame["null"]) | np.isinf(curve.values)] = np.nan
    depth = np.where(np.isfinite(index.values), index.values, np.nan)
    items = Items({name: Fact(*fact) for name, fact in frame["items"].items()}, unit)
    lines = np.zeros(len(depth), np.int64)
    log = canonical_log(depth, unit, curves, lines, options, report, stated_matrix(items))
    return [Part(Kind.LOGS, well_header(items, log, options, report), log, in_feet=unit.is_foot)]

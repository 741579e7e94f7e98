"""Large fields for the platform's benchmarks, written as ordinary files."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from bedset.core.families import ROCK_MEASUREMENTS
from bedset.core.logs import Log
from bedset.core.wells import WellHeader
from bedset.formats.las import write_las
from bedset.formats.options import Options
from bedset.formats.reading import read_file
from bedset.formats.reports import Report

LABELS = "FORCE_2020_LITHOFACIES_LITHOLOGY"
LABELLED = 5
STUDY = f"""
field = "bench"
data.logs = ["wells/*.las"]
[conditioning]
[facies]
labels = "{LABELS}"
[petrophysics]
"""


def read_well(path: Path) -> tuple[WellHeader, Log]:
    parts = read_file(path, Options(), Report(path.name))
    assert isinstance(parts, list) and isinstance(parts[0].value, Log)
    return parts[0].header, parts[0].value


def force_logs(data: Path, most_samples: int | None = None) -> list[Log]:
    """The 20 FORCE wells; whole, or the deepest samples of each."""
    logs = [read_well(path)[1] for path in sorted((data / "force2020/wells").iterdir())]
    labelled = [log.rows(np.isfinite(log[LABELS])) for log in logs]
    return [log.rows(slice(-most_samples, None)) for log in labelled] if most_samples else logs


def write_wells(folder: Path, logs: Sequence[Log], numbers: range) -> Path:
    """Copies of the logs in turn, each with its own slight noise. The first few keep their labels.

    Returns the study file.
    """
    (folder / "wells").mkdir(parents=True, exist_ok=True)
    for number in numbers:
        log, random = logs[number % len(logs)], np.random.default_rng(number)
        curves = [
            curve.with_values(np.round(curve.values * random.normal(1, 0.002, len(log)), 5))
            if curve.family in ROCK_MEASUREMENTS
            else curve
            for curve in log.curves
            if number < LABELLED or not curve.mnemonic.startswith("FORCE")
        ]
        data = write_las(WellHeader(f"W{number:04d}"), Log(log.md_m, tuple(curves)))
        (folder / f"wells/w{number:04d}.las").write_bytes(data)
    (folder / "study.toml").write_text(STUDY)
    return folder / "study.toml"

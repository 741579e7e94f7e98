"""A study of 1,000 wells against one of 100: its time before the report, and its peak memory."""

import tempfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from bedset.study.runner import run_stages
from bedset.study.study_file import read_study
from bedset_services import embedded
from benchmarks.fields import force_logs, write_wells
from benchmarks.timing import FamilyMemory, require, timed

SAMPLES = 1500


def study_alone(path: Path) -> dict[str, float]:
    """Run in a new process, so that the peak is this study's own."""
    memory = FamilyMemory()
    with tempfile.TemporaryDirectory() as name, embedded(f"{name}/store", progress=False) as client:
        seconds, (run, _) = timed(lambda: run_stages(read_study(path), client, Path(name, "out")))
    wells = len(run.results["petrophysics"]["wells"])
    return {"wells": wells, "seconds": round(seconds, 1), "peak_mb": round(memory.peak_mb)}


def measure(data: Path) -> dict[str, Any]:
    logs, found = force_logs(data, SAMPLES), []
    with tempfile.TemporaryDirectory() as name:
        # The smallest field shows the fixed cost: imports, and training on the labelled wells.
        for numbers in (range(10), range(10, 100), range(100, 1000)):
            study = write_wells(Path(name), logs, numbers)
            with ProcessPoolExecutor(1, get_context("spawn")) as process:
                found.append(process.submit(study_alone, study).result())
            require(found[-1]["wells"] == numbers.stop, "every well was evaluated")
    ratio = round(found[2]["seconds"] / found[1]["seconds"], 1)
    return {"details": {"time_1000_over_100": ratio, "runs": found}}

"""A whole study of 10,000 short wells, and what reading one of them asks of the store."""

import tempfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from prometheus_client import REGISTRY

from bedset.study import read_study, run_study
from bedset_services import embedded
from benchmarks.fields import force_logs, write_wells
from benchmarks.timing import FamilyMemory, peak_mb, require, timed

SIZES, SAMPLES = (100, 10_000), 100
# The last table of the study is [petrophysics]. Realisations cost time, but no memory.
FEW_REALISATIONS = "uncertainty.realisations = 20\n"


def study(path: Path, store: Path) -> dict[str, float]:
    """Through the study service and up to its written files, with servers and client together."""
    memory = FamilyMemory()
    with embedded(store, progress=False) as client:
        seconds, results = timed(lambda: run_study(read_study(path), client, store / "out"))
    require("run" in results, "the study service ran it")
    wells = len(results["petrophysics"]["wells"])
    peaks = {"peak_mb": round(memory.peak_mb), "server_peak_mb": round(peak_mb())}
    return {"wells": wells, "seconds": round(seconds), **peaks}


def counted(what: str) -> float:
    [metric] = (one for one in REGISTRY.collect() if one.name == f"bedset_store_{what}")
    return sum(one.value for one in metric.samples if one.name.endswith("_total"))


def one_well(store: Path) -> dict[str, float]:
    """With its results, whose freshness rests on every other well."""
    with embedded(store, progress=False) as client:
        field = client.field("bench")
        cold_s, well = timed(lambda: field.read_well("W0042"))
        costs = {"requests": counted("requests"), "kb": round(counted("bytes") / 1e3)}
        warm_s, _ = timed(lambda: field.read_well("W0043"))
    require(well.log.find("SW"), "the well has its results")
    return costs | {"cold_s": round(cold_s, 2), "warm_s": round(warm_s, 3)}


def measure(data: Path) -> dict[str, Any]:
    logs, runs = force_logs(data, SAMPLES), []
    with tempfile.TemporaryDirectory() as name:
        for first, count in zip((0, *SIZES), SIZES, strict=False):
            path = write_wells(Path(name), logs, range(first, count))
            path.write_text(path.read_text() + FEW_REALISATIONS)
            store = Path(name, f"store-{count}")
            with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as process:
                run = process.submit(study, path, store).result()
                run |= process.submit(one_well, store).result()
                again = process.submit(one_well, store).result()
                runs.append(run | {"next_server_cold_s": again["cold_s"]})
            require(run["wells"] == count, "every well was evaluated")
    ratio = round(runs[1]["requests"] / runs[0]["requests"], 2)
    return {"details": {"requests_10000_over_100": ratio, "runs": runs}}

"""A study of 60 whole FORCE wells on two Dask workers against one, each held to one core."""

import os
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np

from bedset.client import Client, Field
from benchmarks.fields import LABELS, force_logs, write_wells
from benchmarks.processes import BIN, running, serving
from benchmarks.timing import require, timed

WELLS = 60
_LOOPBACK = ("--host=127.0.0.1", "--dashboard-address=127.0.0.1:0", "--no-dashboard")


def interpret(field: Field) -> tuple[float, float, list[float]]:
    """The seconds of training, those of the work on each well, and the wells' net pay."""
    conditioning_s, _ = timed(field.conditioning.condition)
    training_s, _ = timed(lambda: field.facies.train(LABELS))
    classifying_s, _ = timed(field.facies.classify)
    evaluating_s, done = timed(field.petrophysics.evaluate)
    pay_m = np.nan_to_num(field.read_table(done.well_totals)["net_pay_m"]).tolist()
    return training_s, conditioning_s + classifying_s + evaluating_s, pay_m


def measure(data: Path) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as name, ExitStack() as processes:
        folder = Path(name)
        write_wells(folder, force_logs(data), range(WELLS))
        command = (BIN / "dask", "scheduler", "--port=0", *_LOOPBACK)
        line = processes.enter_context(running(folder / "dask.log", "Scheduler at", *command))
        scheduler = line.split()[-1]
        endpoint = processes.enter_context(serving(folder, BEDSET_DASK_SCHEDULER=scheduler))
        client, laps = processes.enter_context(Client(endpoint, progress=False)), []
        files = sorted(folder.glob("wells/*.las"))
        for count, core in enumerate(sorted(os.sched_getaffinity(0))[:2], start=1):
            worker = (BIN / "dask", "worker", scheduler, "--nthreads=1", "--no-nanny", *_LOOPBACK)
            pinned = ("taskset", "--cpu-list", str(core), *worker)
            variables = {"BEDSET_STORE": str(folder / "store"), "OPENBLAS_NUM_THREADS": "1"}
            processes.enter_context(
                running(folder / f"{count}.log", "Registered to", *pinned, **variables)
            )
            small, field = client.field(f"small-{count}"), client.field(f"workers-{count}")
            small.ingest.upload(*files[:6])
            interpret(small)  # The new worker imports and loads its kernels.
            field.ingest.upload(*files)
            laps.append(interpret(field))
    (training_s, one_s, first), (again_s, two_s, second) = laps
    require(first == second, "both clusters give the same net pay")
    details = {
        "two_workers_vs_one": round((training_s + one_s) / (again_s + two_s), 2),
        "without_training": round(one_s / two_s, 2),
        "training_s": [round(training_s, 1), round(again_s, 1)],
        "wells_s": [round(one_s, 1), round(two_s, 1)],
    }
    return {"details": details}

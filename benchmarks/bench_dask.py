"""Classifying and evaluating 60 whole FORCE wells on two one-core Dask workers, against one."""

import tempfile
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

from bedset.client import Client, Field
from benchmarks.fields import LABELS, force_logs, write_wells
from benchmarks.processes import BIN, running, serving
from benchmarks.timing import require, timed

WELLS = 60
_LOOPBACK = ("--host=127.0.0.1", "--dashboard-address=127.0.0.1:0", "--no-dashboard")


def interpret(field: Field, wells: list[str]) -> list[float]:
    field.facies.classify(wells)
    totals = field.read_table(field.petrophysics.evaluate(wells=wells).well_totals)
    return list(totals["gross_m"])


def measure(data: Path) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as name, ExitStack() as processes:
        folder = Path(name)
        write_wells(folder, force_logs(data), range(WELLS + 4))
        command = (BIN / "dask", "scheduler", "--port=0", *_LOOPBACK)
        line = processes.enter_context(running(folder / "dask.log", "Scheduler at", *command))
        scheduler = line.split()[-1]
        endpoint = processes.enter_context(serving(folder, BEDSET_DASK_SCHEDULER=scheduler))
        client, laps = processes.enter_context(Client(endpoint, progress=False)), []
        wells = [f"W{number:04d}" for number in range(WELLS + 4)]
        for count in (1, 2):
            worker = (BIN / "dask", "worker", scheduler, "--nthreads=1", "--no-nanny", *_LOOPBACK)
            variables = {"BEDSET_STORE": str(folder / "store"), "OPENBLAS_NUM_THREADS": "1"}
            processes.enter_context(
                running(folder / f"{count}.log", "Registered to", *worker, **variables)
            )
            field = client.field(f"workers-{count}")
            field.ingest.upload(*sorted(folder.glob("wells/*.las")))
            field.facies.train(LABELS, "boosting", validation={"folds": 2})
            interpret(field, wells[WELLS:])  # The new worker imports and loads its kernels.
            laps.append(timed(partial(interpret, field, wells[:WELLS])))
    (one_s, first), (two_s, second) = laps
    require(first == second, "both clusters give the same totals")
    seconds = {"one_worker_s": round(one_s, 1), "two_workers_s": round(two_s, 1)}
    return {"details": {"two_workers_vs_one": round(one_s / two_s, 2), **seconds}}

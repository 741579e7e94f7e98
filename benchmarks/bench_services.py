"""What gRPC and the store cost, and what the cache saves, on 100 whole FORCE wells."""

import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from bedset.client import Client
from bedset.core.blas import one_blas_thread
from bedset.core.wells import Well
from bedset.methods.conditioning.splicing import overlay
from bedset.methods.facies.facies_log import facies_log
from bedset.methods.facies.labels import Labels
from bedset.methods.facies.training import TrainingPlan, train
from bedset.methods.petrophysics.evaluation import evaluate, gather_evidence
from bedset.methods.petrophysics.picks.rw_of_field import Water, waters_of_field
from bedset.methods.petrophysics.summary import summarise
from bedset.study.runner import finish, run_stages
from bedset.study.study_file import read_study
from bedset_services import embedded
from bedset_services.runtime.host.settings import load_settings
from benchmarks.fields import LABELS, force_logs, read_well, write_wells
from benchmarks.timing import require, timed

WELLS = 100


def through_the_library(files: list[Path]) -> list[float]:
    """Each well's net pay, with everything in memory, on as many threads as the services have."""

    def loaded(path: Path) -> Well:
        header, log = read_well(path)
        return Well(header, log, label=header.name)

    def classified(well: Well) -> Well:
        return replace(well, log=overlay(well.log, facies_log(model, well, [])))

    def pay(well: Well, waters: tuple[Water, ...]) -> float:
        totals = summarise(evaluate(well, waters=waters)).well
        return float(totals["net_pay_m"][totals["facies"] == "all"][0])

    with one_blas_thread(), ThreadPoolExecutor(load_settings().workers) as threads:
        wells = list(threads.map(loaded, files))
        model = train(
            [well for well in wells if LABELS in well.log], TrainingPlan(Labels(LABELS))
        ).model
        wells = list(threads.map(classified, wells))
        waters = waters_of_field(list(threads.map(gather_evidence, wells)))
        return list(threads.map(pay, wells, waters))


def through_the_services(client: Client, name: str, files: list[Path]) -> list[float]:
    field = client.field(name)
    field.ingest.upload(*files)
    field.facies.train(LABELS)
    field.facies.classify()
    totals = field.read_table(field.petrophysics.evaluate().well_totals)
    return list(totals["net_pay_m"][totals["facies"] == "all"])


def measure(data: Path) -> dict[str, Any]:
    logs = force_logs(data)
    with tempfile.TemporaryDirectory() as name, embedded(f"{name}/store", progress=False) as client:
        folder = Path(name)
        study = read_study(write_wells(folder, logs, range(WELLS)))
        files = sorted(folder.glob("wells/*.las"))
        through_the_services(client, "warm-up", files[:1])
        library_s, direct = timed(lambda: through_the_library(files))
        services_s, served = timed(lambda: through_the_services(client, "served", files))
        require(np.array_equal(direct, served, equal_nan=True), "both give the same net pay")

        first_s, (run, sections) = timed(lambda: run_stages(study, client, folder / "out"))
        before = finish(run, sections)["petrophysics"]["wells"]
        write_wells(folder, logs, range(WELLS, WELLS + 1))
        again_s, (run, _) = timed(lambda: run_stages(study, client, folder / "out"))
        after = run.results["petrophysics"]["wells"]
        thickness = [[well["gross_m"] for well in wells] for wells in (before, after)]
        require(
            thickness[1][:-1] == thickness[0], "the second run adds one well and changes no other"
        )
    seconds = {"library": library_s, "services": services_s, "first": first_s, "again": again_s}
    return {
        "services_vs_library": round(library_s / services_s, 2),
        "rerun_vs_first_run": round(first_s / again_s, 1),
        "details": {f"{key}_s": round(value, 1) for key, value in seconds.items()},
    }

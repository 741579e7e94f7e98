"""The memory that uploading a large CSV takes, against the file's size."""

import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np

from bedset_services import embedded
from benchmarks.timing import peak_mb, require, timed

ROWS = 1_000_000
CURVES = {"GR": 70, "RHOB": 2.4, "NPHI": 0.2, "DT": 90, "RT": 5, "PEF": 3, "CALI": 9, "SP": 40}


def write_logs(path: Path, rows: int, wells: int) -> None:
    random, each = np.random.default_rng(0), rows // wells
    with path.open("w") as file:
        print("Well", "MD [m]", *CURVES, sep=",", file=file)
        for well in range(wells):
            curves = random.normal(1, 0.05, (each, len(CURVES))) * list(CURVES.values())
            table = np.column_stack([500 + np.arange(each) * 4000 / each, curves])
            np.savetxt(file, table, f"W-{well}" + ",%.4f" * table.shape[1])


def write_core(path: Path, rows: int) -> None:
    """Plugs in 100 wells, one of them with a remark of 100,000 letters."""
    random = np.random.default_rng(0)
    with path.open("w") as file:
        print("Well,Depth [m],Porosity [%],Permeability [mD],Facies,Remark", file=file)
        for row, (porosity, kind) in enumerate(random.random((rows, 2)).tolist()):
            place = f"W-{100 * row // rows},{1000 + row % (rows // 100) / 4:.2f}"
            remark = "x" * 100_000 if row == 7 else "fine to medium" * (kind > 0.5)
            facies = "sandstone" if kind > 0.3 else "shale"
            print(
                f"{place},{5 + 25 * porosity:.2f},{1e3**porosity:.3f},{facies},{remark}", file=file
            )


def write_surveys(path: Path, rows: int) -> None:
    """500 stations a well."""
    with path.open("w") as file:
        print("Well,MD [m],Inclination [deg],Azimuth [deg],TVD [m]", file=file)
        for row in range(rows):
            well, md_m = row // 500, row % 500 * 9.14
            tvd_m = md_m * np.cos(np.radians(well % 40))
            print(f"W-{well},{md_m:.2f},{well % 40:.2f},{well % 360:.2f},{tvd_m:.2f}", file=file)


def write_tops(path: Path, rows: int) -> None:
    """100 tops a well."""
    with path.open("w") as file:
        print("Well,Formation,MD [m],Interpreter", file=file)
        for row in range(rows):
            md_m = 500 + row % 100 * 30 + row % 97 / 10
            print(f"W-{row // 100},Formation {row % 100},{md_m:.2f},Survey office", file=file)


def write_horizon(path: Path, rows: int) -> None:
    y, x = np.divmod(np.arange(rows), 1000 if rows > 1000 else 40)
    points = np.column_stack(
        [6e5 + 12.5 * x, 6.1e6 + 12.5 * y, 1500 + 50 * np.sin(x / 90 + y / 70)]
    )
    np.savetxt(path, points, "%.2f", ",", header="X,Y,TWT [ms]", comments="")


def upload(small: Path, large: Path, kind: str, rows: int) -> dict[str, float]:
    """Run in a new process. The small file first brings in all that any upload needs."""
    with embedded(large.parent / "store", progress=False) as client:
        client.field("small").ingest.upload(small, kind=kind, add_wells=True)
        field, before = client.field("large"), peak_mb()
        seconds, _ = timed(lambda: field.ingest.upload(large, kind=kind, add_wells=True))
        added_mb, file_mb = peak_mb() - before, large.stat().st_size / 2**20
        stored = [one.attributes for one in field.resources() if "rows" in one.attributes]
    require(sum(int(str(one["rows"]).partition(".")[0]) for one in stored) == rows, "all is stored")
    times = round(added_mb / file_mb, 1)
    return {"file_mb": round(file_mb), "times_its_size": times, "seconds": round(seconds)}


def measure(data: Path) -> dict[str, Any]:
    tables: dict[str, tuple[str, Callable[[Path, int], None], int]] = {
        "logs_of_100_wells": ("logs", lambda path, rows: write_logs(path, rows, 100), ROWS),
        "logs_of_one_well": ("logs", lambda path, rows: write_logs(path, rows, 1), ROWS),
        "core": ("core", write_core, ROWS),
        "surveys": ("surveys", write_surveys, ROWS // 4),
        "tops": ("tops", write_tops, ROWS // 4),
        "horizon": ("horizon", write_horizon, ROWS),
    }
    found = {}
    for title, (kind, write, rows) in tables.items():
        with tempfile.TemporaryDirectory() as name:
            small, large = Path(name, "small.csv"), Path(name, "large.csv")
            write(small, 1000)
            write(large, rows)
            with ProcessPoolExecutor(1, get_context("spawn")) as process:
                found[title] = process.submit(upload, small, large, kind, rows).result()
    return {"details": found}

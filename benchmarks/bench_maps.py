"""A map of 20,000 wells against one of 2,000: its time, its peak memory and its error."""

from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from bedset.core.arrays import Array, rms
from bedset.core.tables import Table
from bedset.store.catalog import Store
from bedset.store.directory import DirectoryBackend
from bedset.store.manifests import Lineage
from bedset_services import embedded
from benchmarks.timing import peak_mb, require, timed

SIDE_M, NOISE_M = 60_000.0, 2.0
_WELL = "well,md_m,x_m,y_m,GR [gAPI]\nA,900,1000,1000,50\nA,901,1000,1000,60\n"


def depth_m(x_m: Array, y_m: Array) -> Array:
    return np.asarray(1000 + x_m / 300 + 30 * np.sin(x_m / 2500) * np.cos(y_m / 4000))


def map_alone(count: int) -> dict[str, float]:
    """Run in a new process, so that the peak is this map's own. The values are a stored table."""
    random = np.random.default_rng(0)
    x_m, y_m = random.uniform(0, SIDE_M, (2, count))
    wells = Table.of(x_m=x_m, y_m=y_m, depth_m=depth_m(x_m, y_m) + random.normal(0, NOISE_M, count))
    with TemporaryDirectory() as name, embedded(f"{name}/store", progress=False) as client:
        field = client.field("maps")
        Path(name, "log.csv").write_text(_WELL)
        field.ingest.upload({"path": Path(name, "log.csv"), "kind": "logs"})
        catalog = Store(DirectoryBackend(Path(name, "store"))).catalog(field.name)
        # The first map pays for the imports.
        for table, rows in (("few", slice(50)), ("all", slice(None))):
            catalog.save(catalog.named("tables", table), wells.rows(rows), Lineage("benchmarks"))
            recipe = {"property": "depth_m", "table": table}
            seconds, made = timed(partial(field.mapping.make_maps, recipe))
        nodes = field.read_grid(made.maps[0].grid).to_table()
    inside = nodes.rows(np.abs(np.array([nodes["x_m"], nodes["y_m"]]) / SIDE_M - 0.5).max(0) < 0.5)
    error_m = rms(inside["value"] - depth_m(inside["x_m"], inside["y_m"]))
    found = {"seconds": seconds, "peak_mb": peak_mb(), "error_m": error_m}
    return {"wells": count, **{key: round(value, 2) for key, value in found.items()}}


def measure(data: Path) -> dict[str, Any]:
    found = []
    for count in (2000, 20_000):
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            found.append(process.submit(map_alone, count).result())
        require(found[-1]["error_m"] < NOISE_M, "the map is nearer the truth than a well is")
    ratio = round(found[1]["seconds"] / found[0]["seconds"], 1)
    return {"details": {"time_20000_over_2000": ratio, "runs": found}}

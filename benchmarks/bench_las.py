"""Reading the FORCE wells' LAS files, against lasio and las-read-rs."""

import gzip
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import lasio
import lasio_rs
import numpy as np

from bedset.core.logs import Log
from bedset.formats.las import read_las
from bedset.formats.options import Options
from bedset.formats.reports import Report
from benchmarks.timing import race, require


def measure(data: Path) -> dict[str, Any]:
    """Each reads uncompressed files from disk on one thread. Ours also checks and converts."""
    with tempfile.TemporaryDirectory() as folder:
        paths = []
        for packed in sorted((data / "force2020" / "wells").glob("*.las.gz")):
            paths.append(Path(folder, packed.stem))
            paths[-1].write_bytes(gzip.decompress(packed.read_bytes()))
        megabytes = sum(path.stat().st_size for path in paths) / 1e6
        # This also loads the compiled kernel, as a running server has.
        agreed = all(_agree(_read(path), lasio.read(path)) for path in paths)
        require(agreed, "every value equals lasio's")
        # The two quick readers run three times a round, since noise weighs more on a short lap.
        readers = [_read, lambda path: lasio_rs.read(str(path))] * 3 + [lasio.read]
        *quick, lasio_s = (s for s, _ in race(*(partial(_read_all, one, paths) for one in readers)))
    ours_s, rust_s = min(quick[0::2]), min(quick[1::2])
    seconds = {"bedset_s": ours_s, "lasio_s": lasio_s, "las_read_rs_s": rust_s}
    return {
        "las_vs_lasio": lasio_s / ours_s,
        "las_vs_las_read_rs": rust_s / ours_s,
        "details": {"files": len(paths), "megabytes": megabytes, **seconds},
    }


def _read_all(read: Callable[[Path], object], paths: list[Path]) -> None:
    for path in paths:
        read(path)


def _read(path: Path) -> Log:
    log = read_las(path.read_bytes(), Options(), Report(path.name)).value
    assert isinstance(log, Log)
    return log


def _agree(log: Log, file: Any) -> bool:
    """Ours may also find a null that the header does not declare."""
    ours = np.column_stack([log.md_m, *(curve.values for curve in log.curves)])
    is_null = np.isnan(ours) & (np.isnan(file.data) | (file.data <= -999))
    return bool(np.all((ours == file.data) | is_null))

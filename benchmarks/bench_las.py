"""The FORCE wells' LAS files, into the store and only read, against lasio and las-read-rs."""

import gzip
import subprocess
import sys
import tempfile
import uuid
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import lasio
import lasio_rs
import numpy as np

from bedset.client import Client
from bedset.core.logs import Log
from bedset.formats.las import read_las
from bedset.formats.options import Options
from bedset.formats.reports import Report
from bedset_services import embedded
from benchmarks.timing import race, require


def measure(data: Path) -> dict[str, Any]:
    """The files are on disk, uncompressed. Readers have one thread; ours checks and converts."""
    with tempfile.TemporaryDirectory() as folder:
        paths = []
        for packed in sorted((data / "force2020" / "wells").glob("*.las.gz")):
            paths.append(Path(folder, packed.stem))
            paths[-1].write_bytes(gzip.decompress(packed.read_bytes()))
        megabytes = sum(path.stat().st_size for path in paths) / 1e6
        # This also loads the compiled kernel, as a running server has.
        agreed = all(_agree(_read(path), lasio.read(path)) for path in paths)
        require(agreed, "every value equals lasio's")
        # The quick entrants run three times a round, since noise weighs more on a short lap.
        readers = [partial(_read_all, one, paths) for one in (_read, _read_rs, lasio.read)]
        with embedded(Path(folder, "store"), progress=False) as client:
            entrants = [*readers[:2], partial(_ingest, client, paths)] * 3 + readers[2:]
            *quick, lasio_s = (seconds for seconds, _ in race(*entrants))
        converting = _convert(data / "formats/logs/lasio/6038187_v1.2.las", Path(folder, "out.las"))
    ours_s, rust_s, ingest_s = (min(quick[place::3]) for place in range(3))
    seconds = {"bedset_s": ours_s, "lasio_s": lasio_s, "las_read_rs_s": rust_s, **converting}
    return {
        "las_ingest_vs_lasio": lasio_s / ingest_s,
        "convert_vs_lasio_script": converting["script_s"] / converting["convert_s"],
        "las_vs_lasio": lasio_s / ours_s,
        "las_vs_las_read_rs": rust_s / ours_s,
        "details": {"files": len(paths), "megabytes": megabytes, "ingest_s": ingest_s, **seconds},
    }


def _ingest(client: Client, paths: list[Path]) -> None:
    """Into a new field each time, so that nothing comes from the cache."""
    reports = client.field(f"f{uuid.uuid4().hex}").ingest.upload(*paths)
    require(all(report.resources for report in reports), "every file is stored")


def _convert(source: Path, target: Path) -> dict[str, float]:
    """A small file, by commands that each start Python."""
    ours = ("-m", "bedset_services", "convert", "--quiet")
    theirs = ("-c", "import sys, lasio; lasio.read(sys.argv[1]).write(sys.argv[2])")
    run = partial(subprocess.run, check=True, capture_output=True)
    commands = ([sys.executable, *own, str(source), str(target)] for own in (ours, theirs))
    (convert_s, _), (script_s, _) = race(*(partial(run, command) for command in commands))
    return {"convert_s": convert_s, "script_s": script_s}


def _read_rs(path: Path) -> object:
    return lasio_rs.read(str(path))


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

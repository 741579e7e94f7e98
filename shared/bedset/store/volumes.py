"""A stored seismic volume: its geometry, and its traces in blocks."""

import hashlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from bedset.core.volumes import Geometry
from bedset.store.manifests import fingerprint
from bedset.store.objects import Objects
from bedset.store.zarr_arrays import ZarrArray, write_group

BLOCK_BYTES = 4 << 20
# The arrays beside the traces by which xarray labels them, with "sample".
PLACES = ("inline", "crossline", "x_m", "y_m")


@dataclass(frozen=True, eq=False)
class Volume:
    """``traces`` is float32, one row a trace, in the order of ``geometry``."""

    geometry: Geometry
    traces: ZarrArray
    unit: str = ""


def new_volume(objects: Objects, address: str, geometry: Geometry, unit: str = "") -> Volume:
    """A volume whose blocks are yet to be written. Volumes of one shape have the same blocks.

    ``address`` is the hash of all that decides the samples, known before they are, so that an
    interrupted writer finds the blocks that it had done.
    """
    places = {name: getattr(geometry, name) for name in PLACES}
    hashes = [hashlib.sha256(one.tobytes()).hexdigest() for one in places.values()]
    axis = [float(geometry.first), float(geometry.step), geometry.axis]
    group = f"{objects.prefix}{fingerprint([address, hashes, axis, unit])}.zarr"
    level_unit = "ms" if geometry.axis == "time" else "m"
    rows = min(max(BLOCK_BYTES // (4 * geometry.samples), 1), geometry.traces)
    shape = (geometry.traces, geometry.samples)
    traces = ZarrArray(objects, f"{group}/traces", shape, rows, "float32")
    # A dozen small objects, each of which waits for a disk or a server.
    with ThreadPoolExecutor(len(PLACES)) as threads:
        written = [
            threads.submit(_write_coordinate, objects, f"{group}/{name}", values, "trace")
            for name, values in places.items()
        ]
        write_group(objects, group)
        _write_coordinate(objects, f"{group}/sample", geometry.levels, "sample", units=level_unit)
        traces.describe("trace", "sample", coordinates=" ".join(PLACES), units=unit)
    for one in written:
        one.result()
    return Volume(geometry, traces, unit)


def _write_coordinate(
    objects: Objects, key: str, values: NDArray[Any], dimension: str, **attributes: str
) -> None:
    array = ZarrArray(objects, key, values.shape, min(len(values), BLOCK_BYTES // 8), "float64")
    array.describe(dimension, **attributes)
    for block in range(array.blocks):
        array.write_block(block, values[array.rows_of(block)])

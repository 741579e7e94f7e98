"""A stored seismic volume: its geometry, and its traces in blocks."""

from dataclasses import dataclass

from bedset.core.volumes import Geometry
from bedset.store.objects import Objects
from bedset.store.zarr_arrays import ZarrArray

BLOCK_BYTES = 4 << 20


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
    rows = min(max(BLOCK_BYTES // (4 * geometry.samples), 1), geometry.traces)
    shape = (geometry.traces, geometry.samples)
    traces = ZarrArray(objects, f"{objects.prefix}{address}.zarr", shape, rows, "float32")
    traces.describe("trace", "sample")
    return Volume(geometry, traces, unit)

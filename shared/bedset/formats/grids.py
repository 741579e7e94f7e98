"""Maps as ZMAP+ and ESRI ASCII grids, and as GeoJSON contours."""

import json
from collections.abc import Iterable
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InvalidInput, suggestion
from bedset.core.grids import Grid

if TYPE_CHECKING:
    from pyproj import Transformer

ZMAP_NULL, ESRI_NULL = 1e30, -99999.0
_ZMAP_PER_LINE, _ZMAP_WIDTH = 5, 15


def write_zmap(grid: Grid, layer: str = "value") -> bytes:
    """ZMAP+: columns from west to east, each from north to south. The limits are the nodes'."""
    values = np.nan_to_num(_layer(grid, layer), nan=ZMAP_NULL)
    limits = ", ".join(f"{limit:.4f}" for limit in (*grid.x_m[[0, -1]], *grid.y_m[[0, -1]]))
    lines = [
        f"! Layer: {layer}. Unit: {grid.unit or 'none'}. Coordinates: {grid.crs or 'not stated'}.",
        f"@GRID FILE, GRID, {_ZMAP_PER_LINE}",
        f"{_ZMAP_WIDTH}, {ZMAP_NULL:.7E}, , 7, 1",
        f"{len(grid.y_m)}, {len(grid.x_m)}, {limits}",
        "0.0, 0.0, 0.0",
        "@",
    ]
    counts = np.diff([*range(0, len(values), _ZMAP_PER_LINE), len(values)]).tolist()
    layout = "\n".join(f"%{_ZMAP_WIDTH}.7E" * count for count in counts)
    return _text([*lines, *(layout % tuple(column) for column in values[::-1].T.tolist())])


def write_esri_ascii(grid: Grid, layer: str = "value") -> bytes:
    """ESRI ASCII: rows from north to south, with a square cell centred on each node."""
    steps = np.append(np.diff(grid.x_m), np.diff(grid.y_m))
    if not len(steps) or not np.allclose(steps, steps[0]):
        raise InvalidInput("ESRI ASCII takes square cells, which this grid lacks. Use ZMAP+.")
    values = np.nan_to_num(_layer(grid, layer), nan=ESRI_NULL)
    header = {
        "ncols": len(grid.x_m),
        "nrows": len(grid.y_m),
        "xllcorner": grid.x_m[0] - steps[0] / 2,
        "yllcorner": grid.y_m[0] - steps[0] / 2,
        "cellsize": steps[0],
        "NODATA_value": ESRI_NULL,
    }
    layout = " ".join(["%.8g"] * len(grid.x_m))
    rows = (layout % tuple(row) for row in values[::-1].tolist())
    return _text([*(f"{key} {value:.12g}" for key, value in header.items()), *rows])


def write_contours(grid: Grid, layer: str = "value") -> bytes:
    """GeoJSON: a MultiLineString for each level, in longitude and latitude on WGS 84.

    A grid with no coordinate system keeps its own X and Y.
    """
    import contourpy

    values = _layer(grid, layer)
    tracer = contourpy.contour_generator(grid.x_m, grid.y_m, values, line_type="Separate")
    system = _to_degrees(grid.crs) if grid.crs else None
    features = []
    for level in contour_levels(values).tolist():
        lines = [np.asarray(line) for line in tracer.lines(level)]
        if system:
            lines = [np.column_stack(system.transform(*line.T)) for line in lines]
        coordinates = [line.round(7 if system else 2).tolist() for line in lines]
        geometry = {"type": "MultiLineString", "coordinates": coordinates}
        about = {"level": level, "unit": grid.unit}
        features += [{"type": "Feature", "properties": about, "geometry": geometry}] * bool(lines)
    return _text([json.dumps({"type": "FeatureCollection", "features": features})])


def contour_levels(values: Array, most: int = 14) -> Array:
    """Round levels that span the values.

    >>> contour_levels(np.array([103.0, np.nan, 148.0]), 6)
    array([100., 110., 120., 130., 140., 150.])
    """
    present = values[np.isfinite(values)]
    low, high = (present.min(), present.max()) if len(present) else (0.0, 0.0)
    if high - low <= 1e-9 * max(abs(high), 1e-9):
        return np.array([low - 0.5, low + 0.5])
    decade = int(np.floor(np.log10((high - low) / most)))
    step = next(s for s in np.array([1, 2, 2.5, 5, 10]) * 10.0**decade if s * most >= high - low)
    levels = np.arange(np.floor(low / step), np.ceil(high / step) + 1) * step
    return np.asarray(levels.round(1 - decade))


@lru_cache(maxsize=8)
def _to_degrees(crs: str) -> "Transformer":
    from pyproj import Transformer

    return Transformer.from_crs(crs, 4326, always_xy=True)


def _layer(grid: Grid, layer: str) -> Array:
    if layer not in grid.layers:
        hint = suggestion(layer, grid.layers)
        raise InvalidInput(f"The map has no layer '{layer}'. {hint}", "layer")
    return grid.layers[layer]


def _text(lines: Iterable[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode()

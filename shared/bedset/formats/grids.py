"""Maps as ZMAP+, IRAP and ESRI ASCII grids in their system's unit, and as GeoJSON contours."""

import json
import struct
from collections.abc import Iterable

import numpy as np

from bedset.core.arrays import Array
from bedset.core.errors import InsufficientData, InvalidInput, suggestion
from bedset.core.grids import Grid
from bedset.core.systems import WGS_84, map_unit, moved, system

# xtgeo masks ZMAP's declared null only if it is exact in single precision, or this large.
ZMAP_NULL, ESRI_NULL, IRAP_NULL = 1e33, -99999.0, 9999900.0
_IRAP_MARK, _IRAP_PER_LINE = -996, 6
_NOT_IN_DEGREES = (
    "The contours are in the wells' own X and Y, in metres, and not in the longitude and latitude "
    "that GeoJSON should have. Give the field's 'crs' to place them."
)
_LOCAL_SYSTEM = {
    "type": "name",
    "properties": {"name": 'LOCAL_CS["Unknown, in metres",UNIT["metre",1]]'},
}
_ZMAP_PER_LINE, _ZMAP_WIDTH = 5, 15


def write_zmap(grid: Grid, layer: str = "value") -> bytes:
    """ZMAP+: columns from west to east, each from north to south. The limits are the nodes'."""
    values = np.nan_to_num(_layer(grid, layer), nan=ZMAP_NULL)
    x, y = _axes(grid)
    limits = ", ".join(f"{limit:.4f}" for limit in (*x[[0, -1]], *y[[0, -1]]))
    lines = [
        f"! Layer: {layer}. Unit: {grid.unit or 'none'}. Coordinates: {grid.crs or 'not stated'}.",
        f"! X and Y are in {map_unit(grid.crs).symbol}.",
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
    x, y = _axes(grid)
    steps = np.append(np.diff(x), np.diff(y))
    if not len(steps) or not np.allclose(steps, steps[0]):
        raise InvalidInput("ESRI ASCII takes square cells, which this grid lacks. Use ZMAP+.")
    values = np.nan_to_num(_layer(grid, layer), nan=ESRI_NULL)
    header = {
        "ncols": len(grid.x_m),
        "nrows": len(grid.y_m),
        "xllcorner": x[0] - steps[0] / 2,
        "yllcorner": y[0] - steps[0] / 2,
        "cellsize": steps[0],
        "NODATA_value": ESRI_NULL,
    }
    layout = " ".join(["%.8g"] * len(grid.x_m))
    rows = (layout % tuple(row) for row in values[::-1].tolist())
    return _text([*(f"{key} {value:.12g}" for key, value in header.items()), *rows])


def write_projection(grid: Grid, layer: str = "value") -> bytes:
    """The .prj file that tells a GIS the system of an ESRI ASCII grid, whatever its layer."""
    if not grid.crs:
        raise InsufficientData("The map has no coordinate system. Give the field's 'crs'.")
    return _text([system(grid.crs).to_wkt("WKT1_ESRI")])


def write_irap(grid: Grid, layer: str = "value") -> bytes:
    """IRAP classic text: rows from south to north, each from west to east."""
    values = np.nan_to_num(_layer(grid, layer), nan=IRAP_NULL).ravel().tolist()
    west, east, south, north, across, up = _irap_mesh(grid)
    head = [
        f"{_IRAP_MARK} {len(grid.y_m)} {across:.6f} {up:.6f}",
        f"{west:.6f} {east:.6f} {south:.6f} {north:.6f}",
        f"{len(grid.x_m)} 0.000000 {west:.6f} {south:.6f}",
        "0 0 0 0 0 0 0",
    ]
    rows = (values[at : at + _IRAP_PER_LINE] for at in range(0, len(values), _IRAP_PER_LINE))
    return _text([*head, *(" ".join(f"{value:.8g}" for value in row) for row in rows)])


def write_irap_binary(grid: Grid, layer: str = "value") -> bytes:
    """The same in Fortran records of big-endian singles, which hold X and Y to about 0.5 m."""
    values = np.nan_to_num(_layer(grid, layer), nan=ZMAP_NULL).astype(">f4")
    mesh = _irap_mesh(grid)
    records = [
        struct.pack(">2i6f", _IRAP_MARK, len(grid.y_m), *mesh),
        struct.pack(">i3f", len(grid.x_m), 0.0, mesh[0], mesh[2]),
        bytes(28),
        *(row.tobytes() for row in values),
    ]
    sizes = (struct.pack(">i", len(record)) for record in records)
    return b"".join(size + record + size for size, record in zip(sizes, records, strict=True))


def write_contours(grid: Grid, layer: str = "value") -> bytes:
    """GeoJSON: a MultiLineString for each level, in longitude and latitude on WGS 84.

    A grid with no coordinate system keeps its own X and Y, and the file says so.
    """
    import contourpy

    values = _layer(grid, layer)
    tracer = contourpy.contour_generator(grid.x_m, grid.y_m, values, line_type="Separate")
    features = []
    for level in contour_levels(values).tolist():
        lines = [np.asarray(line) for line in tracer.lines(level)]
        if grid.crs:
            lines = [
                np.column_stack(moved(line[:, 0], line[:, 1], grid.crs, WGS_84)) for line in lines
            ]
        coordinates = [line.round(7 if grid.crs else 2).tolist() for line in lines]
        geometry = {"type": "MultiLineString", "coordinates": coordinates}
        about = {"level": level, "unit": grid.unit}
        features += [{"type": "Feature", "properties": about, "geometry": geometry}] * bool(lines)
    unplaced = {} if grid.crs else {"crs": _LOCAL_SYSTEM, "description": _NOT_IN_DEGREES}
    return _text([json.dumps({"type": "FeatureCollection", **unplaced, "features": features})])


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


def _axes(grid: Grid) -> tuple[Array, Array]:
    size = map_unit(grid.crs).size
    return grid.x_m / size, grid.y_m / size


def _irap_mesh(grid: Grid) -> tuple[float, ...]:
    """The limits in X and in Y, and the two steps."""
    x, y = _axes(grid)
    steps = np.diff(x), np.diff(y)
    if not all(len(own) and np.allclose(own, own[0]) for own in steps):
        raise InvalidInput("IRAP takes evenly spaced nodes, which this grid lacks. Use CSV.")
    return x[0], x[-1], y[0], y[-1], steps[0].mean(), steps[1].mean()


def _layer(grid: Grid, layer: str) -> Array:
    if layer not in grid.layers:
        hint = suggestion(layer, grid.layers)
        raise InvalidInput(f"The map has no layer '{layer}'. {hint}", "layer")
    return grid.layers[layer]


def _text(lines: Iterable[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode()

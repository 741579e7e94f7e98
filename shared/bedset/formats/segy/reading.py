"""Reads a SEG-Y file's geometry from its trace headers, and its samples on demand."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from segyio import TraceField as Field

from bedset.core.arrays import Array, Array32, IntArray
from bedset.core.errors import InvalidInput
from bedset.core.units import FOOT_M
from bedset.core.volumes import Geometry
from bedset.formats import limits
from bedset.formats.options import SegyOptions
from bedset.formats.reports import Report
from bedset.formats.segy import numbering, positions
from bedset.formats.segy.domains import axis_of
from bedset.formats.segy.layout import Layout, read_layout
from bedset.formats.segy.numbering import Fields
from bedset.formats.segy.samples import decoded, looks_like_ieee

_SCAN_SAMPLES = 1 << 20
_POSITIONS = ((Field.CDP_X, Field.CDP_Y), (Field.SourceX, Field.SourceY))
_SHORT_FIELDS = (
    Field.SourceGroupScalar,
    Field.CoordinateUnits,
    Field.DelayRecordingTime,
    Field.TRACE_SAMPLE_INTERVAL,
    Field.ScalarTraceHeader,
    Field.ShotPointScalar,
    Field.TraceIdentificationCode,
)
_SHOTPOINTS = (Field.ShotPoint, Field.EnergySourcePoint)
_DEAD = 2
# The largest longitude and latitude, by the header's code for seconds of arc and for degrees.
_GEOGRAPHIC = {2: (648_000, 324_000), 3: (360, 90)}


@dataclass(frozen=True, eq=False)
class Survey:
    """A file that has been checked. Its samples are still on disk."""

    geometry: Geometry
    layout: Layout
    report: Report

    def blocks(self, rows: int) -> Iterator[Array32]:
        """The samples in the file's order, ``rows`` traces at a time."""
        layout, damaged = self.layout, 0
        for records in layout.records(rows):
            values = decoded(records[:, layout.header_bytes :], layout.sample_format, layout.order)
            if not (is_number := np.isfinite(values)).all():
                values[~is_number] = 0
                damaged += int(np.count_nonzero(~is_number))
            yield values
        if damaged:
            self.report.warn(f"{damaged:,} samples were not finite numbers, and were set to zero.")


def read_segy(path: Path, options: SegyOptions, report: Report, crs: str = "") -> Survey:
    """``crs`` is the field's system, into which the traces' positions are brought."""
    limits.check_size(report.name, path.stat().st_size, limits.SEISMIC_BYTES)
    layout = read_layout(path, options, report)
    fields, short = _trace_headers(layout, options)
    x_m, y_m = _positions(fields, short, layout, options, crs, report)
    inline, crossline = numbering.line_numbers(fields, layout.text, x_m, y_m, options, report)
    axis = axis_of(layout.text, options, report)
    scale = FOOT_M if axis == "depth" and layout.in_feet else 1.0
    step = options.sample_interval or _interval(layout, short, report) * scale
    first = _first(short, report) * scale if options.first_sample is None else options.first_sample
    if layout.sample_format == "ibm" and not options.sample_format:
        _check_ibm(layout, report)
    is_line = numbering.is_line(inline, crossline)
    geometry = Geometry(inline, crossline, x_m, y_m, first, step, layout.samples, axis, is_line)
    is_dead = short[Field.TraceIdentificationCode] == _DEAD
    geometry = replace(
        geometry,
        crs=crs or positions.stated_system(layout),
        text_header=layout.history,
        shotpoint=_shotpoints(fields, short),
        is_dead=is_dead if is_dead.any() else None,
    )
    return Survey(geometry, layout, report)


def _trace_headers(layout: Layout, options: SegyOptions) -> tuple[Fields, Fields]:
    """The four-byte and the two-byte fields that may matter, for every trace."""
    given = (options.inline_byte, options.crossline_byte, options.x_byte, options.y_byte)
    if not all(0 <= byte <= 237 for byte in given) or options.sample_interval < 0:
        raise InvalidInput("A byte position is from 1 to 237, and an interval positive.", "segy")
    pairs = (
        numbering.STANDARD,
        *numbering.CUSTOMARY,
        *_POSITIONS,
        _SHOTPOINTS,
        given,
        [numbering.OFFSET],
    )
    long = {byte for pair in (*pairs, numbering.stated_bytes(layout.text) or ()) for byte in pair}
    wanted = [(byte, 4) for byte in long - {0}] + [(byte, 2) for byte in _SHORT_FIELDS]
    found = {key: np.empty(layout.traces, np.int64) for key in wanted}
    rows = _SCAN_SAMPLES // (layout.samples + 60) + 1
    for block, records in enumerate(layout.records(rows)):
        for (byte, size), values in found.items():
            column = records[:, byte - 1 : byte - 1 + size].view(f"{layout.order}i{size}")
            values[block * rows : (block + 1) * rows] = column[:, 0]
    long_fields = {byte: values for (byte, size), values in found.items() if size == 4}
    return long_fields, {byte: found[byte, 2] for byte in _SHORT_FIELDS}


def _scaled(values: IntArray, scalar: IntArray) -> Array:
    """A positive scalar multiplies, a negative one divides, and zero does nothing."""
    return np.asarray(values * np.maximum(scalar, 1) / np.maximum(-scalar, 1))


def _positions(
    fields: Fields, short: Fields, layout: Layout, options: SegyOptions, crs: str, report: Report
) -> tuple[Array, Array]:
    def merit(pair: tuple[int, int]) -> tuple[bool, bool]:
        return any(np.ptp(fields[byte]) for byte in pair), any(fields[byte].any() for byte in pair)

    pair = max(_POSITIONS, key=merit)
    if options.x_byte or options.y_byte:
        pair = (options.x_byte or pair[0], options.y_byte or pair[1])
    elif pair != _POSITIONS[0]:
        report.info(f"X and Y were read from bytes {pair[0]} and {pair[1]}.")
    if options.coordinate_scale:
        x, y = (fields[byte].astype(np.float64) * options.coordinate_scale for byte in pair)
        return x, y
    x, y = (_scaled(fields[byte], short[Field.SourceGroupScalar]) for byte in pair)
    bounds = _GEOGRAPHIC.get(int(short[Field.CoordinateUnits][0]), (0, 0))
    if np.abs(x).max() <= bounds[0] and np.abs(y).max() <= bounds[1]:
        if crs and merit(pair)[1]:
            per_degree = bounds[1] / 90
            return positions.from_degrees(x / per_degree, y / per_degree, crs, report)
        cause = "latitudes and longitudes" if merit(pair)[1] else "no coordinates"
        report.warn(
            f"The traces have {cause}, so wells cannot be placed on them. If X and Y are "
            "elsewhere in the headers, give 'segy.x_byte' and 'segy.y_byte'."
        )
        return np.full(len(x), np.nan), np.full(len(x), np.nan)
    return positions.in_field(x, y, layout, positions.stated_system(layout), crs, report)


def _shotpoints(fields: Fields, short: Fields) -> Array | None:
    standard, older = (fields[byte] for byte in _SHOTPOINTS)
    if not standard.any():
        return older.astype(np.float64) if older.any() else None
    scalar = short[Field.ShotPointScalar]
    return _scaled(standard, np.where(np.isin(np.abs(scalar), (10, 100, 1000)), scalar, 1))


def _interval(layout: Layout, short: Fields, report: Report) -> float:
    stated = np.unique(short[Field.TRACE_SAMPLE_INTERVAL] & 0xFFFF).tolist()
    in_traces = [interval for interval in stated if interval]
    remedy = "Give the true one as 'segy.sample_interval'."
    if not layout.interval and not in_traces:
        raise report.refusal(f"The sample interval is missing from every header. {remedy}")
    interval = layout.interval or float(in_traces[0])
    if others := [other for other in in_traces if abs(other - interval) >= 1]:
        first = "the binary header" if layout.interval else "some traces"
        raise report.refusal(
            f"The sample intervals conflict: {interval / 1000:g} ms in {first}, "
            f"{others[0] / 1000:g} ms in trace headers. {remedy}"
        )
    if not layout.interval:
        report.repair("The binary header has no sample interval; that of the traces was used.")
    return interval / 1000


def _first(short: Fields, report: Report) -> float:
    scalar = short[Field.ScalarTraceHeader]
    # Revision 0 leaves the scalar's bytes unassigned, so anything but a power of ten is ignored.
    scalar = np.where(np.isin(np.abs(scalar), (10, 100, 1000, 10_000)), scalar, 1)
    delays = _scaled(short[Field.DelayRecordingTime], scalar)
    if np.ptp(delays):
        raise report.refusal(
            f"The traces start at different times: {delays[0]:g} ms at first, but otherwise from "
            f"trace {np.argmax(delays != delays[0]) + 1}. Export them with one start, or give "
            "'segy.first_sample' if the headers are wrong."
        )
    return float(delays[0])


def _check_ibm(layout: Layout, report: Report) -> None:
    records = next(layout.records(_SCAN_SAMPLES // layout.samples + 1))
    if looks_like_ieee(records[:, layout.header_bytes :], layout.order):
        report.warn(
            "The samples were read as IBM floats, as the header says, but look like IEEE ones. "
            'If they are, give segy.sample_format = "ieee".'
        )

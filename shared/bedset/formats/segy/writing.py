"""Writes SEG-Y: big-endian IEEE, with line numbers and positions at their standard bytes."""

import struct
from collections.abc import Iterable, Iterator

import numpy as np
from segyio import BinField
from segyio import TraceField as Field

from bedset.core.arrays import Array, Array32
from bedset.core.errors import InvalidInput
from bedset.core.systems import map_unit
from bedset.core.units import UNITS
from bedset.core.volumes import Geometry
from bedset.formats.segy import layout
from bedset.formats.segy.cards import text_headers

_LARGEST_SHORT = 65_535
_PIECE_BYTES = 1 << 20


def write_segy(
    geometry: Geometry, blocks: Iterable[Array32], *, holds: str = "", feet: bool = False
) -> Iterator[bytes]:
    """The file in pieces. ``blocks`` hold a row a trace, in the geometry's order.

    ``holds`` names the property in the text header; ``feet`` is for a depth axis.
    """
    across = map_unit(geometry.crs)
    depth = UNITS["ft" if feet and geometry.axis == "depth" else "m"]
    first, step = (round(level / depth.size, 6) for level in (geometry.first, geometry.step))
    delay, time_scalar = _whole(first, (1, 10, 100, 1000), 32_767)
    x, y = (np.nan_to_num(axis) / across.size for axis in (geometry.x_m, geometry.y_m))
    furthest = max(np.abs(x).max(), np.abs(y).max())
    divisor = next((power for power in (100, 10) if furthest * power < 2**31 - 1), 1)
    numbers = np.arange(1, geometry.traces + 1)
    varying = {
        Field.TRACE_SEQUENCE_LINE: numbers,
        Field.CDP: geometry.crossline,
        Field.CDP_X: np.round(x * divisor),
        Field.CDP_Y: np.round(y * divisor),
        Field.INLINE_3D: geometry.inline,
        Field.CROSSLINE_3D: geometry.crossline,
    }
    shotpoints, shotpoint_scalar = _shotpoints(geometry.shotpoint)
    varying |= shotpoints
    is_dead = np.zeros(geometry.traces, bool) if geometry.is_dead is None else geometry.is_dead
    fixed = {
        Field.ShotPointScalar: shotpoint_scalar,
        Field.SourceGroupScalar: -divisor,
        Field.CoordinateUnits: 1,
        Field.DelayRecordingTime: delay,
        Field.TRACE_SAMPLE_COUNT: _short(geometry.samples),
        Field.TRACE_SAMPLE_INTERVAL: _short(step * 1000),
        Field.ScalarTraceHeader: time_scalar,
    }
    text, *extended = text_headers(geometry, holds, depth)
    # The one flag of feet speaks for a depth axis if there is one, and else for X and Y.
    in_feet = (depth if geometry.axis == "depth" else across) != UNITS["m"]
    yield b"".join([text, _binary_header(geometry, step, in_feet, len(extended)), *extended])
    width = layout.TRACE_HEADER_BYTES // 4 + geometry.samples
    # One piece's traces, small enough to stay in cache, are filled again for each piece.
    piece = np.zeros((max(_PIECE_BYTES // (4 * width), 1), width), ">i4")
    for byte, value in fixed.items():
        piece.view(">u2")[:, byte // 2] = value & _LARGEST_SHORT
    done = 0
    for block in _at_most(len(piece), blocks):
        words = piece[: len(block)]
        for byte, values in varying.items():
            words[:, byte // 4] = values[done : done + len(block)]
        codes = 1 + is_dead[done : done + len(block)]
        words.view(">u2")[:, Field.TraceIdentificationCode // 2] = codes
        words.view(">f4")[:, layout.TRACE_HEADER_BYTES // 4 :] = block
        done += len(block)
        yield words.tobytes()
    if done != geometry.traces:
        raise InvalidInput(f"The geometry has {geometry.traces} traces, but {done} were given.")


def _at_most(rows: int, blocks: Iterable[Array32]) -> Iterator[Array32]:
    for block in blocks:
        yield from (block[start : start + rows] for start in range(0, len(block), rows))


def _shotpoints(numbers: Array | None) -> tuple[dict[int, Array], int]:
    """Their fields, in the standard place and in the older one, and the former's scalar."""
    if numbers is None:
        return {}, 0
    divisor = 1000 if np.any(numbers % 1) and np.abs(numbers).max() < 2e6 else 1
    fields = {Field.ShotPoint: numbers * divisor, Field.EnergySourcePoint: numbers}
    return {byte: np.round(own) for byte, own in fields.items()}, -divisor if divisor > 1 else 1


def _whole(value: float, divisors: tuple[int, ...], largest: int) -> tuple[int, int]:
    """A whole number and the scalar that together come nearest to the value."""
    fitting = [divisor for divisor in divisors if abs(value * divisor) <= largest]
    if not fitting:
        return round(value / 10), 10
    best = min(fitting, key=lambda divisor: round(abs(round(value * divisor) / divisor - value), 9))
    return round(value * best), -best if best > 1 else 1


def _short(value: float) -> int:
    return round(value) if value <= _LARGEST_SHORT else 0


def _binary_header(geometry: Geometry, step: float, in_feet: bool, extended: int) -> bytes:
    """Revision 1, or 2 if the sample count or interval needs its longer fields."""
    interval = round(step * 1000, 6)
    needs_revision_2 = _short(interval) != interval or not _short(geometry.samples)
    header = bytearray(layout.HEAD_BYTES)
    fields = {
        BinField.Interval: _short(interval),
        BinField.Samples: _short(geometry.samples),
        BinField.Format: 5,
        BinField.SortingCode: 4,
        BinField.MeasurementSystem: 2 if in_feet else 1,
        BinField.ExtendedHeaders: extended,
        BinField.SEGYRevision: 0x200 if needs_revision_2 else 0x100,
        BinField.TraceFlag: 1,
    }
    for byte, value in fields.items():
        struct.pack_into(">H", header, byte - 1, value)
    if needs_revision_2:
        struct.pack_into(">Id", header, layout.LONG_SAMPLES - 1, geometry.samples, interval)
    return bytes(header[layout.TEXT_BYTES :])

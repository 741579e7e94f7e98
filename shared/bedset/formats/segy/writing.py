"""Writes SEG-Y: big-endian IEEE, with line numbers and positions at their standard bytes."""

import struct
from collections.abc import Iterable, Iterator

import numpy as np
from segyio import BinField
from segyio import TraceField as Field

from bedset.core.arrays import Array32
from bedset.core.errors import InvalidInput
from bedset.core.volumes import Geometry
from bedset.formats.segy import layout

_LARGEST_SHORT = 65_535


def write_segy(geometry: Geometry, blocks: Iterable[Array32]) -> Iterator[bytes]:
    """The file in pieces. ``blocks`` hold a row a trace, in the geometry's order."""
    delay, time_scalar = _whole(geometry.first, (1, 10, 100, 1000), 32_767)
    x_m, y_m = np.nan_to_num(geometry.x_m), np.nan_to_num(geometry.y_m)
    furthest = max(np.abs(x_m).max(), np.abs(y_m).max())
    divisor = next((power for power in (100, 10) if furthest * power < 2**31 - 1), 1)
    numbers = np.arange(1, geometry.traces + 1)
    varying = {
        Field.TRACE_SEQUENCE_LINE: numbers,
        Field.CDP: geometry.crossline,
        Field.CDP_X: np.round(x_m * divisor),
        Field.CDP_Y: np.round(y_m * divisor),
        Field.INLINE_3D: geometry.inline,
        Field.CROSSLINE_3D: geometry.crossline,
    }
    fixed = {
        Field.TraceIdentificationCode: 1,
        Field.SourceGroupScalar: -divisor,
        Field.CoordinateUnits: 1,
        Field.DelayRecordingTime: delay,
        Field.TRACE_SAMPLE_COUNT: _short(geometry.samples),
        Field.TRACE_SAMPLE_INTERVAL: _short(geometry.step * 1000),
        Field.ScalarTraceHeader: time_scalar,
    }
    yield _text_header(geometry) + _binary_header(geometry)
    done = 0
    for block in blocks:
        words = np.zeros((len(block), layout.TRACE_HEADER_BYTES // 4 + geometry.samples), ">i4")
        for byte, values in varying.items():
            words[:, byte // 4] = values[done : done + len(block)]
        for byte, value in fixed.items():
            words.view(">u2")[:, byte // 2] = value & _LARGEST_SHORT
        words.view(">f4")[:, layout.TRACE_HEADER_BYTES // 4 :] = block
        done += len(block)
        yield words.tobytes()
    if done != geometry.traces:
        raise InvalidInput(f"The geometry has {geometry.traces} traces, but {done} were given.")


def _whole(value: float, divisors: tuple[int, ...], largest: int) -> tuple[int, int]:
    """A whole number and the scalar that together come nearest to the value."""
    fitting = [divisor for divisor in divisors if abs(value * divisor) <= largest]
    if not fitting:
        return round(value / 10), 10
    best = min(fitting, key=lambda divisor: round(abs(round(value * divisor) / divisor - value), 9))
    return round(value * best), -best if best > 1 else 1


def _short(value: float) -> int:
    return round(value) if value <= _LARGEST_SHORT else 0


def _text_header(geometry: Geometry) -> bytes:
    unit = "M" if geometry.axis == "depth" else "MS"
    cards = [
        f"WRITTEN BY BEDSET: {'2D LINE' if geometry.is_line else '3D SURVEY'}",
        f"DOMAIN: {geometry.axis.upper()}",
        f"{geometry.traces} TRACES OF {geometry.samples} SAMPLES, IEEE FLOATS",
        f"FIRST SAMPLE {geometry.first:g} {unit}, INTERVAL {geometry.step:g} {unit}",
        "INLINE BYTES 189-192, CROSSLINE BYTES 193-196",
        "X BYTES 181-184, Y BYTES 185-188, IN METRES, SCALAR BYTES 71-72",
    ]
    cards += [""] * (39 - len(cards)) + ["END TEXTUAL HEADER"]
    text = "".join(f"C{number:2} {card}".ljust(80) for number, card in enumerate(cards, start=1))
    return text.encode("cp037")


def _binary_header(geometry: Geometry) -> bytes:
    """Revision 1, or 2 if the sample count or interval needs its longer fields."""
    interval = round(geometry.step * 1000, 6)
    needs_revision_2 = _short(interval) != interval or not _short(geometry.samples)
    header = bytearray(layout.HEAD_BYTES)
    fields = {
        BinField.Interval: _short(interval),
        BinField.Samples: _short(geometry.samples),
        BinField.Format: 5,
        BinField.SortingCode: 4,
        BinField.MeasurementSystem: 1,
        BinField.SEGYRevision: 0x200 if needs_revision_2 else 0x100,
        BinField.TraceFlag: 1,
    }
    for byte, value in fields.items():
        struct.pack_into(">H", header, byte - 1, value)
    if needs_revision_2:
        struct.pack_into(">Id", header, layout.LONG_SAMPLES - 1, geometry.samples, interval)
    return bytes(header[layout.TEXT_BYTES :])

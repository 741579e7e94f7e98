"""Where a SEG-Y file keeps its traces, from its text and binary headers."""

import itertools
import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray
from segyio import BinField, TraceField

from bedset.core.cancellation import checkpoint
from bedset.formats.options import SegyOptions
from bedset.formats.reports import Report
from bedset.formats.segy.samples import FORMATS, SAMPLE_BYTES

TEXT_BYTES, HEAD_BYTES, TRACE_HEADER_BYTES = 3200, 3600, 240
CARD_BYTES = 80
# How a header that Bedset wrote starts, and where that of its input follows in it.
OWN_MARK, INPUT_MARK = (
    "WRITTEN BY BEDSET",
    "THE INPUT'S HEADER FOLLOWS. ITS BYTES AND UNITS DO NOT APPLY HERE.",
)
_LAST_CARD = re.compile(r"\s*END (TEXTUAL HEADER|EBCDIC)\s*", re.IGNORECASE)
_MOST_TEXT_HEADERS = 1000
# Fields of revision 2, by their first byte.
LONG_SAMPLES, LONG_INTERVAL, _EXTRA_HEADERS, _FIRST_TRACE, _TRAILERS = 3269, 3273, 3507, 3521, 3529


@dataclass(frozen=True)
class Layout:
    """``order`` is ">" or "<"; ``interval`` is in microseconds or millimetres, 0 if not stated."""

    path: Path
    whole_text: str
    order: str
    sample_format: str
    interval: float
    in_feet: bool
    start: int
    header_bytes: int
    samples: int
    traces: int

    @property
    def text(self) -> str:
        """The text header, as far as it describes this file."""
        return self.whole_text.partition(INPUT_MARK)[0]

    @property
    def cards(self) -> list[str]:
        return _cards(self.text)

    @property
    def history(self) -> str:
        """The lines of the text header that a file made from this one should keep."""
        cards = _cards(self.whole_text)
        if cards[0].startswith(OWN_MARK):
            cards = cards[cards.index(INPUT_MARK) + 1 :] if INPUT_MARK in cards else []
            with self.path.open("rb") as file:
                extended = file.read(min(self.start, HEAD_BYTES + TEXT_BYTES))[HEAD_BYTES:]
            cards = _cards(_decoded(extended)) if extended else cards
        return "\n".join(card for card in cards if card and not _LAST_CARD.fullmatch(card))

    def records(self, rows: int) -> Iterator[NDArray[np.uint8]]:
        """Blocks of whole traces as bytes, a row a trace."""
        width = self.header_bytes + self.samples * SAMPLE_BYTES[self.sample_format]
        with self.path.open("rb") as file:
            file.seek(self.start)
            for first in range(0, self.traces, rows):
                checkpoint()
                data = file.read(min(rows, self.traces - first) * width)
                yield np.frombuffer(data, np.uint8).reshape(-1, width)


def _cards(text: str) -> list[str]:
    """The lines of a text header, without their numbers."""
    lines = (text[at : at + CARD_BYTES] for at in range(0, len(text), CARD_BYTES))
    legible = ("".join(one if one.isprintable() else " " for one in line) for line in lines)
    return [re.sub(r"^C ?\d{0,2}(?: |$)", "", line).rstrip() for line in legible]


def byte_order(head: bytes) -> str:
    """The order in which the sample format's code is a known one; empty if there is none."""
    if len(head) < HEAD_BYTES:
        return ""
    return next(
        (order for order in "><" if _field(head, order + "H", BinField.Format) in FORMATS), ""
    )


def read_layout(path: Path, options: SegyOptions, report: Report) -> Layout:
    size = path.stat().st_size
    with path.open("rb") as file:
        head = file.read(HEAD_BYTES)
        order = byte_order(head) or ">" * bool(options.sample_format and size > HEAD_BYTES)
        if not order:
            raise report.refusal(
                "This is not SEG-Y, or is truncated: bytes 3225-3226 hold no known sample format. "
                "Check the file, or give 'segy.sample_format'."
            )
        sample_format = options.sample_format or FORMATS[_field(head, order + "H", BinField.Format)]
        is_revision_2 = 2 in head[3500:3502]
        trailers = max(_field(head, order + "i", _TRAILERS), 0) if is_revision_2 else 0
        shapes = list(_shapes(file, head, order, is_revision_2))
    interval = float(_field(head, order + "H", BinField.Interval))
    if is_revision_2:
        exact = struct.unpack_from(order + "d", head, LONG_INTERVAL - 1)[0]
        interval = exact if 1e-3 < exact < 1e9 else interval
    in_feet = _field(head, order + "H", BinField.MeasurementSystem) == 2
    about = (path, _decoded(head[:TEXT_BYTES]), order, sample_format, interval, in_feet)
    for start, header_bytes, samples in shapes:
        width = header_bytes + samples * SAMPLE_BYTES[sample_format]
        traces, rest = divmod(size - start - trailers * TEXT_BYTES, width)
        if traces > 0 and not rest:
            return Layout(*about, start, header_bytes, samples, traces)
    if not shapes:
        raise report.refusal("No header gives the number of samples. Export the file again.")
    start, header_bytes, samples = shapes[0]
    whole = max(size - start, 0) // (header_bytes + samples * SAMPLE_BYTES[sample_format])
    raise report.refusal(
        f"The file is truncated in trace {whole + 1}, or its traces do not all have {samples} "
        "samples. Copy it again, or export it with traces of one length."
    )


def _shapes(
    file: BinaryIO, head: bytes, order: str, is_revision_2: bool
) -> Iterator[tuple[int, int, int]]:
    """Each first byte, header size and sample count that the headers allow, likeliest first."""
    extras, stated = [0], [_field(head, order + "H", BinField.Samples)]
    if is_revision_2:
        # Revision 2.0 counts the extra trace headers in four bytes, and 2.1 in two.
        extras = [_field(head, order + kind, _EXTRA_HEADERS) for kind in "HI"]
        stated.insert(0, _field(head, order + "I", LONG_SAMPLES))
    extras = [count for count in extras if 0 < count < 100] or [0]
    for start in _first_traces(file, head, order, is_revision_2):
        file.seek(start)
        header = file.read(TRACE_HEADER_BYTES).ljust(TRACE_HEADER_BYTES, b"\0")
        in_trace = _field(header, order + "H", TraceField.TRACE_SAMPLE_COUNT)
        for samples, extra in itertools.product(filter(None, (*stated, in_trace)), extras):
            yield start, TRACE_HEADER_BYTES * (1 + extra), samples


def _first_traces(file: BinaryIO, head: bytes, order: str, is_revision_2: bool) -> list[int]:
    """Where the traces may start, after any extended text headers."""
    size = file.seek(0, 2)
    if is_revision_2 and HEAD_BYTES <= (stated := _field(head, order + "Q", _FIRST_TRACE)) < size:
        return [stated]
    count = _field(head, order + "h", BinField.ExtendedHeaders)
    file.seek(HEAD_BYTES)
    for _ in range(_MOST_TEXT_HEADERS if count == -1 else 0):
        if "((seg:endtext))" in _decoded(file.read(TEXT_BYTES)).lower().replace(" ", ""):
            return [file.tell()]
    after_text = HEAD_BYTES + TEXT_BYTES * max(count, 0)
    # Revision 0 leaves the count unassigned, so there it may be anything.
    return [after_text] if any(head[3500:3502]) else [after_text, HEAD_BYTES]


def _field(header: bytes, form: str, byte: int) -> int:
    return int(struct.unpack_from(form, header, byte - 1)[0])


def _decoded(block: bytes) -> str:
    """Text in EBCDIC or ASCII, whichever gives more letters, digits and spaces."""
    readings = [block.decode(encoding) for encoding in ("latin-1", "cp037")]
    return max(
        readings, key=lambda text: sum(c == " " or (c.isascii() and c.isalnum()) for c in text)
    )

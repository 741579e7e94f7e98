"""Finds each trace's inline and crossline, and whether the traces form a line."""

import re
from collections.abc import Mapping

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.formats.options import SegyOptions
from bedset.formats.reports import Report

STANDARD = (189, 193)
RECORD, CHANNEL, CDP, OFFSET = 9, 13, 21, 37
# Where programs put the numbers before revision 1 gave them a place.
CUSTOMARY = ((9, 21), (5, 21), (221, 21), (17, 13), (17, 21))
_NAMES = (r"\b(?:in-?\s?line|iline|il)\b", r"\b(?:cross-?\s?line|x-?line|xl)\b")
_BYTE_AFTER = r"[a-z\s.:=#(]{0,30}?\b(?:bytes?|pos\w*|loc\w*)[a-z\s.:=]{0,12}?(\d{1,3})\b"
_OVERRIDE = "give their byte positions as 'segy.inline_byte' and 'segy.crossline_byte'"

# The values of a four-byte trace header field, by its first byte.
Fields = Mapping[int, IntArray]


def stated_bytes(text: str) -> tuple[int, int] | None:
    """The bytes of the inline and crossline numbers, if the text header gives them.

    >>> stated_bytes("C 2 INLINE BYTES 9-12 CROSSLINE BYTES 21-24")
    (9, 21)
    """
    found = []
    cards = [text[start : start + 80] for start in range(0, len(text), 80)]
    for name in _NAMES:
        after = name + _BYTE_AFTER
        before = rf"^.{{3}}\s*bytes?[\s:]*(\d{{1,3}})\s*-\s*\d+[\s:=]*{name}"
        matches = (re.search(form, card, re.I) for form in (before, after) for card in cards)
        found.append(next((int(match[1]) for match in matches if match), 0))
    return (found[0], found[1]) if all(0 < byte <= 237 for byte in found) else None


def line_numbers(
    fields: Fields, text: str, x_m: Array, y_m: Array, options: SegyOptions, report: Report
) -> tuple[IntArray, IntArray]:
    if options.inline_byte or options.crossline_byte:
        given = (options.inline_byte or STANDARD[0], options.crossline_byte or STANDARD[1])
        if not _are_distinct(*(fields[byte] for byte in given)):
            raise _repeated(given, report)
        return fields[given[0]], fields[given[1]]
    for pair in filter(None, (stated_bytes(text), STANDARD)):
        if _are_distinct(fields[pair[0]], fields[pair[1]]):
            if pair != STANDARD:
                report.info(f"{_read_from(pair)}, as the text header says.")
            return fields[pair[0]], fields[pair[1]]
    has_own_cdp = _are_distinct(fields[CDP], fields[CDP])
    if _varies(fields[OFFSET]) and not has_own_cdp:
        raise _repeated(STANDARD, report)
    if found := _customary_pair(fields, report):
        report.warn(f"{_read_from(found)}, which form a grid. If that is wrong, {_OVERRIDE}.")
        return fields[found[0]], fields[found[1]]
    is_placed = _varies(x_m) or _varies(y_m)
    if _follows_path(x_m, y_m) if is_placed else has_own_cdp:
        numbers = fields[CDP] if has_own_cdp else np.arange(1, len(x_m) + 1)
        report.info(f"This is a 2D line, numbered by {'CDP' if has_own_cdp else 'trace'}.")
        return np.ones_like(numbers), numbers
    if any(_varies(fields[byte]) for byte in STANDARD):
        raise _repeated(STANDARD, report)
    if _varies(fields[CHANNEL]) and fields[RECORD].any():
        message = "The traces are numbered by shot and channel: this is pre-stack data."
        raise report.refusal(f"{message} Give a stacked volume, or if it is one, {_OVERRIDE}.")
    raise report.refusal(f"The inline and crossline numbers were not found; {_OVERRIDE}.")


def is_line(inline: IntArray, crossline: IntArray) -> bool:
    """Whether the traces follow a path: next to none of them are the corner of a full cell."""
    rows, columns = (np.unique(numbers, return_inverse=True)[1] for numbers in (inline, crossline))
    width = columns.max() + 2
    places = rows * width + columns
    corners = [np.isin(places + step, places) for step in (1, width, width + 1)]
    return bool(np.mean(np.all(corners, axis=0)) < 0.05)


def _customary_pair(fields: Fields, report: Report) -> tuple[int, int] | None:
    grids = [
        (first, second)
        for first, second in CUSTOMARY
        if _are_distinct(fields[first], fields[second])
        and not is_line(fields[first], fields[second])
        # Shots and their channels form a grid too.
        and (fields[CDP].any() or not fields[RECORD].any())
    ]
    for other in grids[1:]:
        if any(np.any(fields[a] != fields[b]) for a, b in zip(grids[0], other, strict=True)):
            message = f"Bytes {grids[0]} and {other} could both be the inline and crossline numbers"
            raise report.refusal(f"{message}; {_OVERRIDE}.")
    return grids[0] if grids else None


def _follows_path(x_m: Array, y_m: Array) -> bool:
    """Whether the traces never fly back or turn about, as they do at the end of each inline."""
    steps = np.diff(x_m + 1j * y_m)
    steps = steps[np.abs(steps) > 0]
    turns = np.abs(np.angle(steps[2:] / steps[:-2])) > 0.95 * np.pi
    flies_back = (np.abs(np.angle(steps[1:] / steps[:-1])) > 0.75 * np.pi) & (
        np.abs(steps[1:]) > 1.5 * np.median(np.abs(steps))
    )
    return len(steps) >= (len(x_m) - 1) * 0.6 and not turns.any() and not flies_back.any()


def _are_distinct(first: IntArray, second: IntArray) -> bool:
    return len(np.unique((first << 32) + second)) == len(first)


def _varies(values: IntArray | Array) -> bool:
    return bool(values.min() < values.max())


def _read_from(pair: tuple[int, int]) -> str:
    return f"Inline and crossline numbers were read from bytes {pair[0]} and {pair[1]}"


def _repeated(pair: tuple[int, int], report: Report) -> Exception:
    return report.refusal(
        f"There is more than one trace per inline and crossline (bytes {pair[0]} and {pair[1]}), "
        f"as in pre-stack data. Give a stacked volume, or if they are elsewhere, {_OVERRIDE}."
    )

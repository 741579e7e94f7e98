"""The compiled loops that read and print the numbers of a data section."""

import math

import numpy as np
from numpy.typing import NDArray

from bedset.core.arrays import Array, IntArray
from bedset.core.kernels import kernel

Bytes = NDArray[np.uint8]

CELL_BYTES = 24
SIGNIFICANT_DIGITS = 12
_SPACE, _PLUS, _MINUS, _POINT, _ZERO, _NINE, _LINE_FEED, _E = b" +-.09\nE"
# Each is a double exactly, so dividing a whole number below 2**53 by one rounds correctly.
_POWERS = np.array([float(10**power) for power in range(23)])


@kernel
def scan(text: Bytes, values: Array, counts: IntArray, hard: IntArray) -> tuple[int, int, int]:
    """Reads words that white space separates, from text that ends in a line feed.

    Fills ``values``, and ``counts`` with the number of words on each line. A word that cannot be
    read with one exact operation (Clinger 1990) adds its index, start and end to ``hard``.
    Returns how much of each was filled, or -1 first if one of them is too short.
    """
    # Unsigned indices spare every access the check for a negative one.
    at, one, size = np.uint64(0), np.uint64(1), np.uint64(len(text))
    found = lines = hard_words = line_start = 0
    while at < size:
        letter = text[at]
        if letter <= _SPACE:
            if letter == _LINE_FEED:
                if lines == len(counts):
                    return -1, 0, 0
                counts[lines] = found - line_start
                lines, line_start = lines + 1, found
            at += one
            continue
        if found == len(values) or hard_words == len(hard):
            return -1, 0, 0
        start, sign = at, -1.0 if letter == _MINUS else 1.0
        at += np.uint64((letter == _MINUS) | (letter == _PLUS))
        whole, first, places = 0, at, 0
        while _ZERO <= text[at] <= _NINE:
            whole = whole * 10 + (int(text[at]) - _ZERO)
            at += one
        digits = int(np.int64(at - first))
        at += np.uint64(text[at] == _POINT)
        while at + np.uint64(4) < size:
            four = _four_digits(text, at)
            if four < 0:
                break
            whole, places = whole * 10_000 + four, places + 4
            at += np.uint64(4)
        while _ZERO <= text[at] <= _NINE:
            whole, places = whole * 10 + (int(text[at]) - _ZERO), places + 1
            at += one
        if text[at] <= _SPACE and 0 < digits + places <= 18 and whole < 1 << 53:
            values[np.uint64(found)] = sign * whole / _POWERS[np.uint64(places)]
        else:
            at = _end_of_word(text, at)
            hard[hard_words, 0], hard[hard_words, 1], hard[hard_words, 2] = found, start, at
            hard_words += 1
        found += 1
        # The blanks between columns, without a turn of the outer loop for each.
        while text[at] == _SPACE:
            at += one
    return found, lines, hard_words


@kernel
def _end_of_word(text: Bytes, at: np.uint64) -> np.uint64:
    while text[at] > _SPACE:
        at += np.uint64(1)
    return at


@kernel
def _four_digits(text: Bytes, at: np.uint64) -> int:
    """The number that the next four bytes spell, all at once; -1 if any is not a digit."""
    word = np.int64(0)
    for place in range(4):
        word |= np.int64(text[at + np.uint64(place)]) << (8 * place)
    digits = int(word) ^ 0x30303030
    if (digits | (digits + 0x76767676)) & 0x80808080:
        return -1
    pairs = (digits * 10 + (digits >> 8)) & 0x00FF00FF
    return (pairs * 100 + (pairs >> 16)) & 0xFFFF


@kernel
def transposed(rows: Array, null: float) -> Array:
    """A row for each column, with NaN for the null in all but the first."""
    columns = np.empty((rows.shape[1], len(rows)))
    # In blocks that stay in the cache while each of their columns is copied.
    for start in range(0, len(rows), 64):
        for column in range(rows.shape[1]):
            missing = null if column else np.nan
            for row in range(np.uint64(start), np.uint64(min(start + 64, len(rows)))):
                value = rows[row, column]
                columns[column, row] = np.nan if value == missing else value
    return columns


@kernel
def print_column(values: Array, cells: Bytes) -> int:
    """Prints each finite value at the right of its row of blank cells; returns the widest."""
    widest = 0
    for row in range(len(values)):
        if row and values[row] == values[row - 1]:  # Nulls and codes come in long runs.
            for place in range(CELL_BYTES):
                cells[row, place] = cells[row - 1, place]
            continue
        size, end = abs(values[row]), CELL_BYTES
        power = math.floor(math.log10(size)) if size > 0 else 0
        if not -6 <= power < SIGNIFICANT_DIGITS:
            end = _print_digits(cells, row, end, abs(power), 0) - 2
            cells[row, end], cells[row, end + 1] = _E, _MINUS if power < 0 else _PLUS
            size, power = size / 10.0 ** float(power // 2) / 10.0 ** float(power - power // 2), 0
        places = SIGNIFICANT_DIGITS - 1 - power
        whole = int(size * _POWERS[places] + 0.5)
        while places >= 4 and whole % 10_000 == 0:
            whole, places = whole // 10_000, places - 4
        while places and whole % 10 == 0:
            whole, places = whole // 10, places - 1
        end = _print_digits(cells, row, end, whole, places)
        if values[row] < 0:
            end -= 1
            cells[row, end] = _MINUS
        widest = max(widest, CELL_BYTES - end)
    return widest


@kernel
def _print_digits(cells: Bytes, row: int, end: int, whole: int, places: int) -> int:
    """Prints ``whole / 10**places`` leftwards from ``end``, and returns where it starts."""
    rest, ten, printed = np.uint64(whole), np.uint64(10), 0
    while rest or printed <= places:
        if places and printed == places:
            end -= 1
            cells[row, end] = _POINT
        end -= 1
        cells[row, end] = np.uint64(_ZERO) + rest % ten
        rest, printed = rest // ten, printed + 1
    return end

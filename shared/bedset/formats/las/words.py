"""Splits a data section into values: by a kernel if it is regular, else line by line."""

import csv
import re
from dataclasses import dataclass, field

import numpy as np

from bedset.core.arrays import Array, IntArray
from bedset.core.cancellation import checkpoint
from bedset.formats.las.sections import Section
from bedset.formats.numbers import ERROR_WORDS, number
from bedset.formats.reports import Report

# Below this size, loading the kernel costs more than it saves.
KERNEL_BYTES = 16_000
_SAMPLE_BYTES = 8_000
_WORD = re.compile(r'"[^"]*"|\'[^\']*\'(?!\S)|\S+')
_TOUCHING = re.compile(r"[-+]?\d*\.?\d+(?:[eE][-+]?\d+)?(?:-\d*\.?\d+(?:[eE][-+]?\d+)?)+")
_DECIMAL_COMMA = re.compile(r"[-+]?\d*,\d+([eE][-+]?\d+)?")
# A spreadsheet's error words start as comments do.
_COMMENT = re.compile(rf"(?!(?:{ERROR_WORDS})(?:[\s,;]+(?:[-+.]?\d|#)|\s*$))#", re.IGNORECASE)
_TRAILING_COMMENT = re.compile(rf"\s(?!(?:{ERROR_WORDS})(?!\S))#.*", re.IGNORECASE)
_DATE = re.compile(r"\d+-\d+(-\d+)?")


@dataclass(frozen=True, eq=False)
class Words:
    """All values in the file's order, and the number and count of each line that has any.

    ``texts`` holds the words that are not numbers, by their place in ``values``.
    """

    values: Array
    lines: IntArray
    counts: IntArray
    texts: dict[int, str] = field(default_factory=dict)


def split_words(section: Section, declared: str, columns: int, report: Report) -> Words:
    """``declared`` is the file's DLM item, which the data may not bear out."""
    delimiter, has_decimal_commas = _style(section.body, declared, columns)
    if has_decimal_commas:
        report.info("Commas were read as decimal marks.", section.line + 1)
    if len(section.body) >= KERNEL_BYTES:
        plain = _spaced(section.body, delimiter, has_decimal_commas)
        words = _scanned(plain, section.line) if plain is not None else None
        if words and (not delimiter or np.all(words.counts == columns)):
            return words
    return _line_by_line(section, delimiter, has_decimal_commas, columns, report)


def _style(body: memoryview, declared: str, columns: int) -> tuple[str, bool]:
    """The delimiter (empty for white space), and whether commas are decimal marks."""
    sample = bytes(body[:_SAMPLE_BYTES]).decode(errors="ignore").splitlines()
    lines = [line for line in sample if line.strip() and not line.lstrip().startswith("#")]
    first = re.sub(r'"[^"]*"', "text", lines[0]) if lines else ""
    words = (word for line in lines if "," in line for word in re.split(r"[\s;]+", line))
    has_decimal_commas = any(map(_DECIMAL_COMMA.fullmatch, words))
    if first.count(";") >= max(columns - 1, 1):
        return ";", has_decimal_commas
    is_spaced = len(first.split()) == columns and not re.search(r",\s|\s,", first)
    is_wrapped = len(first.split()) == 1 and first.count(",") == 1 and columns > 2
    if "," in first and declared == "COMMA":
        return ",", False
    if "," in first and not is_spaced and not (is_wrapped and has_decimal_commas):
        if first.count(",") >= columns - 1 and not re.search(r"\d,\d+\s+-?\d", first):
            return ",", False
        if not has_decimal_commas:
            return ",", False
    is_tabbed = lines and all(line.count("\t") == columns - 1 for line in lines[:-1] or lines)
    return "\t" if is_tabbed and columns > 1 else "", has_decimal_commas


def _spaced(body: memoryview, delimiter: str, has_decimal_commas: bool) -> memoryview | None:
    """The text as the kernel reads it; None if its lines end in a carriage return alone."""
    if b"\n" not in bytes(body[:2]):
        return None
    if has_decimal_commas or delimiter:
        before, after = delimiter + "," * has_decimal_commas, " " * len(delimiter)
        table = bytes.maketrans(before.encode(), (after + "." * has_decimal_commas).encode())
        body = memoryview(bytes(body).translate(table))
    return body if body[-1] == ord("\n") else memoryview(bytes(body) + b"\n")


def _scanned(body: memoryview, first_line: int) -> Words | None:
    """None if any word is neither a number nor a spelling of "missing"."""
    from bedset.formats.las.kernels import scan

    text = np.frombuffer(body, np.uint8)
    # Room for an ordinary file first, and then for the densest that there can be.
    for values_room, other_room in ((len(text) // 6, len(text) // 100), (len(text), len(text))):
        values, counts = np.empty(values_room), np.empty(other_room, np.int64)
        hard = np.empty((other_room // 2 + 1, 3), np.int64)
        found, lines, hard_words = scan(text, values, counts, hard)
        if found >= 0:
            break
    for batch in range(0, hard_words, 100_000):
        for place, start, end in hard[batch : min(batch + 100_000, hard_words)].tolist():
            value = number(str(body[start:end], "utf-8"))
            if value is None:
                return None
            values[place] = value
    filled = np.flatnonzero(counts[:lines])
    return Words(values[:found], filled + first_line, counts[filled])


def _line_by_line(
    section: Section, delimiter: str, has_decimal_commas: bool, columns: int, report: Report
) -> Words:
    rows: list[Array] = []
    texts: dict[int, str] = {}
    parted: list[int] = []
    lines, total = [], 0
    for line, raw in enumerate(bytes(section.body).splitlines(), start=section.line):
        if line % 10_000 == 0:
            checkpoint()
        text = raw.decode()
        if not text.strip(f" \t\xa0{delimiter}") or _COMMENT.match(text.lstrip()):
            continue
        words = _split(text, delimiter, columns)
        spelt = [word.replace(",", ".") for word in words] if has_decimal_commas else words
        values = list(map(number, spelt))
        if None in values and len(words) < columns and not delimiter:
            count, words = len(words), _parted(spelt)
            values = list(map(number, words))
            parted += [line] * (len(words) > count)
        if set(values) == {None} and total % columns == 0:
            report.warn(f"Skipped a line of text among the data: '{text.strip()[:40]}'.", line)
            continue
        if None in values:
            texts |= {total + at: words[at] for at, value in enumerate(values) if value is None}
        rows.append(np.array(values, dtype=np.float64))
        lines.append(line)
        total += len(values)
    if parted:
        report.repair(f"Values that ran together were parted on {len(parted)} lines.", parted[0])
    counts = np.array([len(row) for row in rows], dtype=np.int64)
    return Words(np.concatenate([np.empty(0), *rows]), np.array(lines, np.int64), counts, texts)


def _split(text: str, delimiter: str, columns: int) -> list[str]:
    if not delimiter:
        return [word.strip("\"'") for word in _WORD.findall(_TRAILING_COMMENT.sub("", text))]
    try:
        words = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        words = text.split(delimiter)
    words = [word.strip() for word in words]
    return words[:-1] if len(words) == columns + 1 and not words[-1] else words


def _parted(words: list[str]) -> list[str]:
    """Parts numbers that fill their fixed widths: at a minus sign, or by a common precision."""
    pieces: list[str] = []
    for word in words:
        is_touching = _TOUCHING.fullmatch(word) and not _DATE.fullmatch(word)
        pieces += re.split(r"(?<=\d)(?=-)", word) if is_touching else [word]
    places = {len(piece.partition(".")[2]) for piece in pieces[1:] if piece.count(".") == 1}
    parted: list[str] = []
    for piece in pieces:
        last = len(piece.rpartition(".")[2])
        value = rf"-?\d+\.\d{{{last}}}"
        is_sure = piece.count(".") > 1 and places <= {last} and re.fullmatch(f"({value})+", piece)
        parted += re.findall(value, piece) if is_sure else [piece]
    return parted

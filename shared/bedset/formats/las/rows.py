"""Arranges a data section's values into a column for each declared curve."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bedset.core.arrays import Array, IntArray, Mask
from bedset.core.families import CANONICAL_UNITS
from bedset.core.wording import counted
from bedset.formats.curves import RawCurve, labelled
from bedset.formats.las.sections import Item
from bedset.formats.las.words import KERNEL_BYTES, Words
from bedset.formats.mnemonics import family_of
from bedset.formats.reports import Report


def row_lines(words: Words, columns: int, is_wrapped: bool, report: Report) -> IntArray:
    """The line on which each row starts, once every row is known to be whole."""
    counts = words.counts
    if np.all(counts == columns):
        return words.lines
    starts = np.cumsum(counts) - counts
    opens_row = starts % columns == 0
    crosses = starts % columns + counts > columns
    # Short rows can add up to whole ones by chance, so an undeclared wrap must show its pattern.
    looks_wrapped = counts[0] == 1 and np.all(counts[opens_row] == 1) and counts.max() > 1
    if (is_wrapped or looks_wrapped) and not crosses.any():
        if len(words.values) % columns:
            raise report.refusal(_truncated(len(words.values) % columns, columns), words.lines[-1])
        if not is_wrapped:
            report.repair("The rows are wrapped, although WRAP says not.", words.lines[0])
        _check_depths_lead(words, opens_row, columns, report)
        return np.asarray(words.lines[opens_row])
    wrong = int(np.argmax(crosses if is_wrapped else counts != columns))
    if np.all(counts == counts[0]):
        message = f"The data rows have {counts[0]} columns but {columns} curves are declared."
        raise report.refusal(f"{message} Make the ~Curve section match them.", words.lines[0])
    if wrong == len(counts) - 1 and counts[wrong] < columns:
        raise report.refusal(_truncated(counts[wrong], columns), words.lines[wrong])
    count = counts[wrong] + (starts[wrong] % columns if is_wrapped else 0)
    message = f"The row has {counted(count, 'value')}, but {columns} curves are declared."
    raise report.refusal(f"{message} Mend or remove it.", words.lines[wrong])


def _truncated(count: int, columns: int) -> str:
    return (
        f"The file is truncated: its last row is incomplete, with {count} of {columns} values. "
        "Copy or export it again."
    )


def _check_depths_lead(words: Words, opens_row: Mask, columns: int, report: Report) -> None:
    """A wrapped row that lacks a value shifts all that follow, which shows in their depths."""
    steps = np.diff(words.values[::columns])
    if min(np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)) > len(steps) // 10:
        raise report.refusal(
            f"Read as wrapped rows of {columns} values, the depths are not in order. Make the "
            "~Curve section match the data.",
            words.lines[opens_row][0],
        )


def raw_curves(
    words: Words, items: Sequence[Item], null: float | None, lines: IntArray, report: Report
) -> list[RawCurve]:
    """Every column, the index first. The index keeps a value that equals the null."""
    table = _by_column(words.values.reshape(-1, len(items)), null)
    texts: defaultdict[int, dict[int, str]] = defaultdict(dict)
    for place, text in words.texts.items():
        texts[place % len(items)][place // len(items)] = text
    curves = []
    for column, (item, values) in enumerate(zip(items, table, strict=True)):
        curve = RawCurve(item.mnemonic, values, item.unit, item.description, item.line)
        if column not in texts:
            curves.append(curve)
        elif coded := _with_text(curve, texts[column], column == 0, lines, report):
            curves.append(coded)
    return curves


def _by_column(rows: Array, null: float | None) -> Array:
    if rows.nbytes >= KERNEL_BYTES:
        from bedset.formats.las.kernels import transposed

        return transposed(rows, np.nan if null is None else null)
    columns = rows.T.copy()
    np.putmask(columns[1:], columns[1:] == null, np.nan)
    return columns


def _with_text(
    curve: RawCurve, texts: dict[int, str], is_index: bool, lines: IntArray, report: Report
) -> RawCurve | None:
    numbers = np.count_nonzero(~np.isnan(curve.values))
    if is_index and not numbers:
        return replace(curve, names={0: "text"})
    is_measured = is_index or family_of(curve.mnemonic, {}) in CANONICAL_UNITS
    has_fractions = np.any(curve.values % 1 > 0) and numbers > len(texts)
    if (is_measured and numbers) or has_fractions:
        row, text = next(iter(texts.items()))
        message = f"{curve.mnemonic} has '{text[:40]}' where a number should be."
        raise report.refusal(f"{message} Correct it, or put the null value there.", lines[row])
    spelt = ["" if np.isnan(value) else f"{value:.15g}" for value in curve.values.tolist()]
    return labelled(curve, [texts.get(row, text) for row, text in enumerate(spelt)], report)

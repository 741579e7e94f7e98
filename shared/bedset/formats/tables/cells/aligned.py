"""Text in columns that stand under one another, whose cells may hold spaces or be blank."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import takewhile

import numpy as np

from bedset.formats.tables.cells.figures import is_figure
from bedset.formats.tables.cells.layout import Row

Span = tuple[int, int]
_LINES_EXAMINED = 5000
_RULE = re.compile(r"[\s#]*([-=]{2,}\s+)+[-=]{2,}\s*")


def aligned_rows(lines: Sequence[str]) -> Iterator[Row]:
    """Each word goes to the column that it stands in, or nearest to."""
    lines = [line.expandtabs().rstrip() for line in lines]
    spans = _ruled(lines) or _between_gutters(lines[:_LINES_EXAMINED])
    if len(spans) < 2:
        return
    for number, line in enumerate(lines, start=1):
        cells: list[list[str]] = [[] for _ in spans]
        for word in re.finditer(r"\S+", line):
            overlaps = [min(word.end(), end) - max(word.start(), start) for start, end in spans]
            cells[overlaps.index(max(overlaps))].append(word[0])
        yield number, [" ".join(words).strip('"') for words in cells]


def phrased_rows(lines: Sequence[str]) -> Iterator[Row]:
    """Rows of a name that has spaces and then numbers. A first word that repeats is a well's.

    >>> [cells for _, cells in phrased_rows(["A-1 Upper Heron 10 20", "A-1 Sand 2 20 30"])]
    [['A-1', 'Upper Heron', '10', '20'], ['A-1', 'Sand 2', '20', '30']]
    """
    rows = [re.sub(r"^\s*#\s+", "#", line).split() for line in lines]
    counts = [len(list(takewhile(is_figure, reversed(words)))) for words in rows]
    data = [(words, n) for words, n in zip(rows, counts, strict=True) if 0 < n < len(words)]
    data = [
        (words, n) for words, n in data if words[0][0] not in "#!" and ":" not in "".join(words)
    ]
    count = min((n for _, n in data), default=0)
    firsts = [words[0] for words, _ in data]
    has_wells = len(set(firsts)) < len(firsts) and all(re.search(r"\d", one) for one in firsts)
    start = int(has_wells)
    for number, (words, own) in enumerate(zip(rows, counts, strict=True), start=1):
        if own >= count > 0 and len(words) > start + count:
            yield number, [*words[:start], " ".join(words[start:-count]), *words[-count:]]
        else:
            yield number, words


def _ruled(lines: Sequence[str]) -> list[Span]:
    """The columns that a broken rule under the headings marks."""
    rule = next(filter(_RULE.fullmatch, lines), "")
    return [dashes.span() for dashes in re.finditer(r"[-=]+", rule)]


def _between_gutters(lines: Sequence[str]) -> list[Span]:
    data = _data_lines(lines)
    used = np.zeros(max(map(len, data), default=0) + 2, bool)
    for line in data:
        used[1 : len(line) + 1] |= np.array(list(line)) != " "
    edges = np.flatnonzero(np.diff(used)).reshape(-1, 2).tolist()
    spans: list[Span] = []
    for start, end in edges:
        # One space parts the words of a name, and two columns only if one holds numbers.
        is_close = bool(spans) and start - spans[-1][1] == 1
        if is_close and not (_is_measured(data, spans[-1]) or _is_measured(data, (start, end))):
            start = spans.pop()[0]
        spans.append((start, end))
    return spans


def _data_lines(lines: Sequence[str]) -> list[str]:
    """The lines whose numbers end, or start, where those of most lines do."""
    marks = [_number_marks(line) for line in lines]
    counts = Counter(mark for own in marks for mark in own)
    most = max(counts.values(), default=0)
    usual = {mark for mark, count in counts.items() if count > 0.6 * most}
    return [
        line for line, own in zip(lines, marks, strict=True) if 3 * len(own & usual) > len(usual)
    ]


def _number_marks(line: str) -> set[int]:
    if line.lstrip().startswith("#") or ": " in line:
        return set()
    numbers = [word for word in re.finditer(r"\S+", line) if is_figure(word[0])]
    return {mark for word in numbers for mark in (word.end(), -word.start() - 1)}


def _is_measured(lines: Sequence[str], span: Span) -> bool:
    cells = [line[slice(*span)].strip() for line in lines]
    return sum(is_figure(cell) and len(cell) > 2 for cell in cells) > len(cells) / 2

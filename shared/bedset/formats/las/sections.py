"""Splits a LAS file into sections, and a header section into its items."""

import re
from dataclasses import dataclass
from functools import lru_cache

from bedset.formats.numbers import finite
from bedset.formats.reports import Report

_LINE_END = re.compile(rb"[\r\n]|\Z")
_UNIT = re.compile(r"\[[^\]]*\]|\([^)]*\)(?=[\s:])|[^\s:]*")
_COLON_AFTER_SPACE = re.compile(r"(?<=\s):")
_COLON_BEFORE_SPACE = re.compile(r":(?=\s|$)")
# The well items whose value stands before the colon in version 1.2 as well.
_NUMERIC = ("STRT", "STOP", "STEP", "NULL")
# Text that only says what an item is.
_LABEL = re.compile(
    r"(\b(well|wellbore|name|unique|uwi|api|id|identifier|number|no|code|of|or|the)\b[\W_]*)+", re.I
)


@dataclass(frozen=True)
class Section:
    """``title`` is the first word after the tilde, in capitals; ``body`` starts on ``line``."""

    title: str
    line: int
    body: memoryview

    def is_a(self, letter: str, *version_3: str) -> bool:
        """Whether it is the section that version 2 knows by a letter, and version 3 by a name."""
        name = self.title.partition("[")[0]
        is_other_group = re.search(r"_(DATA|DEFINITION|PARAMETERS?)$", name)
        return name in version_3 or (name.startswith(letter) and not is_other_group)


@dataclass(frozen=True)
class Item:
    """A line of the form ``MNEMONIC.unit value : description``."""

    mnemonic: str
    unit: str
    value: str
    description: str
    line: int

    @property
    def figure(self) -> float | None:
        """The item's number, which may have been typed against the dot or after the colon."""
        figures = (finite(text) for text in (self.value, self.unit, self.description))
        return next((figure for figure in figures if figure is not None), None)

    def in_well_section(self, is_version_1: bool) -> str:
        """The value, which version 1.2 puts after the colon, as do some files that claim 2.0."""
        if self.mnemonic.upper() in _NUMERIC:
            return self.value
        if _LABEL.fullmatch(self.value):
            return self.description
        is_after_colon = (
            is_version_1 and self.description and not _LABEL.fullmatch(self.description)
        )
        return self.description if is_after_colon else self.value


def split_sections(data: bytes) -> list[Section]:
    starts, at = [], data.find(b"~")
    while at >= 0:
        before = data[max(at - 80, 0) : at].rstrip(b" \t")
        if not before or before.endswith((b"\n", b"\r")):
            starts.append(at)
        at = data.find(b"~", at + 1)
    sections, line, counted = [], 1, 0
    for start, stop in zip(starts, [*starts[1:], len(data)], strict=False):
        line += len((data[counted:start] + b"~").splitlines()) - 1
        counted, title_end = start, next(_LINE_END.finditer(data, start)).start()
        words = data[start + 1 : title_end].decode().replace("|", " ").upper().split()
        sections.append(Section(words[0] if words else "", line, memoryview(data)[title_end:stop]))
    return sections


def read_items(section: Section, report: Report | None = None) -> list[Item]:
    """The section's items. A report is told of the lines that are not items."""
    items = []
    for line, raw in enumerate(bytes(section.body).splitlines(), start=section.line):
        text = raw.decode().strip()
        if not text or text.startswith("#"):
            continue
        if parts := _item_parts(text):
            items.append(Item(*parts, line))
        elif report:
            report.repair(f"Skipped a line that is not a header item: '{text[:40]}'.", line)
    return items


@lru_cache(maxsize=4096)
def _item_parts(text: str) -> tuple[str, str, str, str] | None:
    """The mnemonic, unit, value and description. A field's files share most of their lines."""
    dot, colon = text.find(".", 1), text.find(":")
    # A colon before the dot ends the mnemonic, unless it numbers a copy, as in "GR:2.API".
    if colon > 0 and (dot < 0 or (colon < dot and not text[colon + 1 : dot].strip().isdigit())):
        name, _, value = text[:colon].strip().partition(" ")
        return name, "", value.strip(), text[colon + 1 :].strip()
    if dot < 0 or not any(letter.isalnum() for letter in text[:dot]):
        return None
    if (twice := text.find("..", dot, max(colon, 0))) > 0 and text[twice + 2].isalpha():
        dot = twice + 1  # The mnemonic ends in a dot of its own, as in "Cond..MS/M".
    unit = next(_UNIT.finditer(text, dot + 1))[0]
    value, description = _around_colon(text[dot + 1 + len(unit) :])
    return text[:dot].strip(), unit, value.strip(), description.strip()


def _around_colon(text: str) -> tuple[str, str]:
    """Splits at the first colon with a space beside it, so that "7:ST2" and times stay whole."""
    if colon := _COLON_AFTER_SPACE.search(text) or _COLON_BEFORE_SPACE.search(text):
        return text[: colon.start()], text[colon.end() :]
    value, found, description = text.rpartition(":")
    return (value, description) if found else (text, "")

"""What a reader or a method has to tell its user, short of an error."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum


class Severity(StrEnum):
    INFO = "info"  # a conversion, or a default that was picked
    REPAIR = "repair"  # a fault with one sure remedy, which was applied
    WARNING = "warning"  # a doubt that the user should look at


@dataclass(frozen=True)
class Note:
    """A sentence, and the place it is about: a file and line, a well, a curve."""

    message: str
    severity: Severity = Severity.WARNING
    place: str = ""

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


def warn_of(notes: Iterable[Note]) -> None:
    """For a call with no receipt to put them in: the warnings among the notes, as Python's own."""
    for note in notes:
        if note.severity == Severity.WARNING:
            warnings.warn(str(note), stacklevel=3)

"""Tells the user when a read or an export meets stale results."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from bedset.core.wording import some
from bedset.v1.calls_pb2 import Note

_MOST_TOLD = 3


class StaleWarning(UserWarning):
    """A result no longer follows from the field's data."""


def warn_of_stale(notes: Sequence[Note]) -> None:
    """One warning, however many wells it is about."""
    if notes:
        places = list(dict.fromkeys(note.place for note in notes))
        said = " ".join(note.message for note in notes[:_MOST_TOLD] if note.place == places[0])
        others = f" Results of {some(places[1:])} are stale too." * (len(places) > 1)
        message = f"{places[0]}: {said}{others} Compute again to refresh."
        warnings.warn(message, StaleWarning, stacklevel=2)


def watched(replies: Iterable[Any]) -> Iterator[Any]:
    """A stream that warns at the first sign of staleness, and at its end of any more."""
    later: list[Note] = []
    has_warned = False
    for reply in replies:
        notes = getattr(getattr(reply, "well", reply), "notes", ())
        if has_warned:
            later += notes
        else:
            warn_of_stale(notes)
            has_warned = bool(notes)
        yield reply
    warn_of_stale(later)

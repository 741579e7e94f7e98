"""Small pieces of English for messages and findings."""

from collections.abc import Sequence


def counted(count: int, noun: str) -> str:
    """A number and its noun.

    >>> counted(1, "well"), counted(1200, "sample")
    ('1 well', '1,200 samples')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def some(items: Sequence[object], most: int = 8) -> str:
    """The first few items, for a message.

    >>> some(["GR", "DT", "SP"], most=2)
    'GR, DT and 1 more'
    """
    shown = ", ".join(map(str, items[:most]))
    return f"{shown} and {len(items) - most} more" if len(items) > most else shown

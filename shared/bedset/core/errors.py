"""Bedset's errors. Each knows its gRPC status, and the client raises the same class again."""

import difflib
from collections.abc import Iterable
from typing import ClassVar

__all__ = [
    "BedsetError",
    "Cancelled",
    "Conflict",
    "CorruptData",
    "DeadlineExceeded",
    "InsufficientData",
    "InvalidInput",
    "LimitExceeded",
    "NotFound",
    "Overloaded",
    "PermissionDenied",
    "Unauthenticated",
    "Unavailable",
    "Unimplemented",
    "UnreadableFile",
]


class BedsetError(Exception):
    """Says where, what, and what to do. ``parameter`` names the argument at fault, if one is."""

    status: ClassVar[str] = "INTERNAL"

    def __init__(self, message: str, parameter: str = "") -> None:
        super().__init__(message)
        self.parameter = parameter


class InvalidInput(BedsetError):
    """A request, parameter or study key that cannot be right."""

    status = "INVALID_ARGUMENT"


class UnreadableFile(InvalidInput):
    """A file that cannot be read without guessing."""


class InsufficientData(BedsetError):
    """The request is sound, but the data lack what it needs."""

    status = "FAILED_PRECONDITION"


class NotFound(BedsetError):
    """No such file, resource, well or operation."""

    status = "NOT_FOUND"


class Conflict(BedsetError):
    """Another writer got there first."""

    status = "ABORTED"


class LimitExceeded(BedsetError):
    """A stated limit on size or load was passed, or the disk is full."""

    status = "RESOURCE_EXHAUSTED"


class Overloaded(LimitExceeded):
    """The server shed the call before starting it; trying again is safe."""


class Unavailable(BedsetError):
    """A service or the store cannot be reached; trying again is safe."""

    status = "UNAVAILABLE"


class CorruptData(BedsetError):
    """A stored object is missing or does not match its checksum."""

    status = "DATA_LOSS"


class Unauthenticated(BedsetError):
    """The caller gave no valid token."""

    status = "UNAUTHENTICATED"


class PermissionDenied(BedsetError):
    """The caller lacks the role that the call needs, or the store refuses the server itself."""

    status = "PERMISSION_DENIED"


class Unimplemented(BedsetError):
    """The server does not host the service, or its release lacks the call."""

    status = "UNIMPLEMENTED"


class Cancelled(BedsetError):
    """The caller stopped the work."""

    status = "CANCELLED"


class DeadlineExceeded(BedsetError):
    """The work outlasted its deadline."""

    status = "DEADLINE_EXCEEDED"


def suggestion(given: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or else lists them.

    >>> suggestion("lables", ["labels", "seed"])
    "Did you mean 'labels'?"
    """
    words = {word.lower(): word for word in known}
    if close := difflib.get_close_matches(given.lower(), words, n=1):
        return f"Did you mean '{words[close[0]]}'?"
    if not words:
        return "There are none."
    listed = sorted(words.values())
    return f"Choose from: {', '.join(listed[:30])}{', ...' if len(listed) > 30 else '.'}"

"""A hash of a function with all that it holds, such as a figure's ``draw``."""

import hashlib
from collections.abc import Callable, Iterator, Mapping
from copy import deepcopy
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import partial
from types import FunctionType, MethodType
from typing import Any

import numpy as np
from google.protobuf.message import Message

StandIn = Callable[[Any], Any]


class Opaque(Exception):
    """Something is held whose content cannot be seen."""


def likeness(value: object, stand_in: StandIn = lambda value: value) -> str | None:
    """Equal for equal content, in any process; None if some of it cannot be seen.

    ``stand_in`` may replace anything that is held by what matters of it.

    >>> likeness(partial(likeness, [1.0])) == likeness(partial(likeness, [2.0]))
    False
    """
    digest = hashlib.sha256()
    try:
        for piece in _pieces(value, stand_in):
            digest.update(len(piece).to_bytes(8) + piece)
    except (Opaque, RecursionError):
        return None
    return digest.hexdigest()


def _pieces(value: Any, stand_in: StandIn) -> Iterator[bytes]:
    value = stand_in(value)
    yield type(value).__name__.encode()
    match value:
        case None | bool() | int() | float() | str() | bytes() | Enum() | np.generic():
            yield repr(value).encode()
        case np.ndarray() if value.dtype.kind != "O":
            yield from (f"{value.dtype}{value.shape}".encode(), value.tobytes())
        case Message():
            yield _without_receipt(value).SerializeToString(deterministic=True)
        case _:
            parts = _parts(value)
            yield str(len(parts)).encode()
            for part in parts:
                yield from _pieces(part, stand_in)


def _parts(value: Any) -> list[Any]:
    match value:
        case Mapping():
            return list(value.items())
        case set() | frozenset():
            return sorted(value)
        case partial():
            return [value.func, value.args, value.keywords]
        case MethodType():
            return [value.__func__, value.__self__]
        case FunctionType():
            held = [cell.cell_contents for cell in value.__closure__ or ()]
            place = (value.__module__, value.__qualname__, value.__code__.co_firstlineno)
            return [place, value.__defaults__, *held]
    if is_dataclass(value):
        return [getattr(value, one.name) for one in fields(value)]
    if hasattr(value, "__len__") and hasattr(value, "__getitem__"):
        return list(value)
    if type(value).__module__.startswith("bedset.study."):
        return [vars(value)]
    raise Opaque


def _without_receipt(message: Message) -> Message:
    """A receipt differs between a first run and a second, and no figure shows it."""
    if "receipt" not in message.DESCRIPTOR.fields_by_name:
        return message
    copy = deepcopy(message)
    copy.ClearField("receipt")
    return copy

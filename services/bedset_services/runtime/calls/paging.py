"""Pages of a listing. A token holds the last name served, so writes between pages skip nothing."""

import zlib
from bisect import bisect_right
from collections.abc import Sequence
from typing import Protocol

from bedset.core.errors import InvalidInput

DEFAULT_SIZE, MOST = 200, 1000


class PagedRequest(Protocol):
    @property
    def page_size(self) -> int: ...
    @property
    def page_token(self) -> str: ...


def page(names: Sequence[str], request: PagedRequest) -> tuple[slice, str]:
    """Which of the sorted names to serve, and the next page's token."""
    if request.page_size < 0:
        raise InvalidInput("page_size cannot be negative.", "page_size")
    start = bisect_right(names, _last_name(request.page_token))
    stop = start + min(request.page_size or DEFAULT_SIZE, MOST)
    return slice(start, stop), _token(names[stop - 1]) if stop < len(names) else ""


def _token(name: str) -> str:
    return f"{name}~{zlib.crc32(name.encode()):08x}"


def _last_name(token: str) -> str:
    name = token.rpartition("~")[0]
    if token and token != _token(name):
        raise InvalidInput("page_token is not one that an earlier page gave.", "page_token")
    return name

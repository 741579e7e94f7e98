"""Compiled loops. Importing this loads numba, so only modules that hold a kernel do."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

import numba

P = ParamSpec("P")
R = TypeVar("R")


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """Compile on first use, keep the machine code on disk, and release the GIL while running."""
    return cast(Callable[P, R], numba.njit(cache=True, nogil=True, error_model="numpy")(function))


def vector_kernel(function: Callable[P, R]) -> Callable[P, R]:
    """A ``kernel`` that may reorder sums in order to vectorise. It must never meet NaN or inf."""
    compile_ = numba.njit(cache=True, nogil=True, error_model="numpy", fastmath=True)
    return cast(Callable[P, R], compile_(function))

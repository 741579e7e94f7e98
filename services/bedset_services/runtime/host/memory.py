"""How much of the memory that is freed stays with the process."""

import ctypes
import sys

_BLOCK_BYTES = 16 << 20


def keep_freed_memory() -> None:
    """glibc hands freed arrays back to the system until it has seen a larger one freed.

    Taking their pages back a moment later is a third of the Monte Carlo's time. After this it keeps
    up to twice the block, which is never touched and so costs nothing.
    """
    bytes(_BLOCK_BYTES)


def release_memory() -> None:
    """Return it all to the system, since glibc keeps it for the thread that last used it."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)

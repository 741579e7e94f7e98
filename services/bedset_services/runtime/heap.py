"""Keeps freed memory at hand."""

_BLOCK_BYTES = 16 << 20


def keep_freed_memory() -> None:
    """glibc hands freed arrays back to the system until it has seen a larger one freed.

    Taking their pages back a moment later is a third of the Monte Carlo's time. After this it keeps
    up to twice the block, which is never touched and so costs nothing.
    """
    bytes(_BLOCK_BYTES)

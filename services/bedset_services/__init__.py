"""Bedset's six gRPC services, and the `bedset` command."""

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bedset.client import Client

__all__ = ["embedded"]


def embedded(store: str | Path | None = None, *, progress: bool = True) -> "Client":
    """A client of all six services, started in this process on loopback until it is closed.

    ``store`` is a directory or ``s3://bucket/prefix``; by default BEDSET_STORE, else ``.bedset``.
    """
    from bedset_services.hosting import start_embedded

    return start_embedded(store, progress)

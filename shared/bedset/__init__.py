"""Bedset: facies, petrophysics, correlation, maps and seismic porosity from a field's wells."""

from typing import TYPE_CHECKING, Any

from bedset.core.version import VERSION as __version__

if TYPE_CHECKING:
    from bedset.reading import read_wells

__all__ = ["__version__", "read_wells"]


def __getattr__(name: str) -> Any:
    """The readers are imported when first used, since the client alone does without them."""
    if name != "read_wells":
        raise AttributeError(f"module 'bedset' has no attribute '{name}'")
    from bedset.reading import read_wells

    return read_wells

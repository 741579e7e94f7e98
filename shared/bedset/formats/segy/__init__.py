"""Post-stack SEG-Y: revisions 0 to 2 in, big-endian IEEE out. Samples move in blocks."""

from bedset.formats.segy.reading import Survey, read_segy
from bedset.formats.segy.writing import write_segy

__all__ = ["Survey", "read_segy", "write_segy"]

"""Log ASCII Standard files: versions 1.2, 2.0 and 3.0 in, 2.0 out."""

from bedset.formats.las.reading import read_las
from bedset.formats.las.writing import write_las

__all__ = ["read_las", "write_las"]

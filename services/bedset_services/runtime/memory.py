"""Returns freed memory to the system. glibc keeps it for the thread that last used it."""

import ctypes
import sys


def release_memory() -> None:
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)

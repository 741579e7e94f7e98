"""How much a file may hold. Each limit is well above what a real one does."""

from bedset.core.errors import LimitExceeded

FILE_BYTES = 1 << 30  # a log or table, also once decompressed
SEISMIC_BYTES = 1 << 40
CURVES = 5_000
FILES = 20_000
# Logs compress by 3 to 50 times. Past this ratio and size, a file was made to exhaust memory.
EXPANSION, FREE_EXPANSION_BYTES = 200, 32 << 20
_NOT_SEISMIC = (".las", ".csv", ".tsv", ".txt", ".xlsx", ".gz", ".dlis", ".lis")


def check_size(name: str, size: int, limit: int = FILE_BYTES) -> None:
    if size > limit:
        raise LimitExceeded(f"{name} is over the limit of {limit >> 30} GiB. Split the file.")


def check_expansion(name: str, packed: int, unpacked: int) -> None:
    check_size(f"{name}, once decompressed,", unpacked)
    if unpacked > max(FREE_EXPANSION_BYTES, EXPANSION * packed):
        raise LimitExceeded(
            f"{name} decompresses to over {EXPANSION} times its size, which is the limit. "
            "If it is sound, send it uncompressed."
        )


def check_curves(name: str, count: int) -> None:
    if count > CURVES:
        raise LimitExceeded(
            f"{name} has {count} curves or columns, over the limit of {CURVES}. Split the file."
        )


def size_limit(name: str, kind: str) -> int:
    """The limit for a file that has not been looked into yet."""
    may_be_seismic = not kind and not name.lower().endswith(_NOT_SEISMIC)
    return SEISMIC_BYTES if may_be_seismic or kind == "volume" else FILE_BYTES

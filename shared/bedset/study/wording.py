"""Small pieces of English for findings."""


def counted(count: int, noun: str) -> str:
    """A number and its noun.

    >>> counted(1, "well"), counted(1200, "sample")
    ('1 well', '1,200 samples')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"

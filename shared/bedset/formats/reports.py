"""The quality report that a reader keeps on one file."""

from pathlib import PurePosixPath

from bedset.core.errors import UnreadableFile
from bedset.core.notes import Note, Severity


class Report:
    """Notes and refusals, each placed by the file's name and, where there is one, a line."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.notes: list[Note] = []

    def info(self, message: str, line: int = 0) -> None:
        self._add(message, Severity.INFO, line)

    def repair(self, message: str, line: int = 0) -> None:
        self._add(message, Severity.REPAIR, line)

    def warn(self, message: str, line: int = 0) -> None:
        self._add(message, Severity.WARNING, line)

    def refusal(self, message: str, line: int = 0) -> UnreadableFile:
        """The error to raise. The message gives the cause and then the remedy."""
        return UnreadableFile(f"{self._place(line)}: {message}")

    def _add(self, message: str, severity: Severity, line: int) -> None:
        note = Note(message, severity, self._place(line))
        if note not in self.notes:
            self.notes.append(note)

    def _place(self, line: int) -> str:
        return f"{self.name} line {line}" if line else self.name


def stem(name: str) -> str:
    """A file's name without its folder and endings.

    >>> stem("wells/31_2-7.las.gz")
    '31_2-7'
    """
    path = PurePosixPath(name.replace("\\", "/"))
    return PurePosixPath(path.stem).stem if path.suffix.lower() == ".gz" else path.stem

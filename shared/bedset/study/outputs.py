"""The folder that a run writes."""

import json
from collections.abc import Iterable
from pathlib import Path

from bedset.core.errors import InvalidInput

REPORT, RESULTS = "report.html", "results.json"
_FILES = (REPORT, RESULTS, "tops.csv", "summary.csv")
_FOLDERS = ("wells", "maps", "seismic", "tables")


class Outputs:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.written: list[str] = []

    def check(self, inputs: Iterable[Path]) -> None:
        """Refuse, before any work, a folder that cannot be made or where an input could be lost."""
        ours = {(self.folder / name).resolve() for name in (*_FILES, *_FOLDERS)}
        for path in inputs:
            places = (path.resolve(), path.resolve().parent, path.parent.resolve())
            if not ours.isdisjoint(places):
                raise InvalidInput(
                    f"{path} is an input, and a run writes there too. Choose another --out.", "out"
                )
        nearest = next(p for p in (self.folder, *self.folder.absolute().parents) if p.exists())
        if not nearest.is_dir():
            raise InvalidInput(f"{nearest} is a file, so {self.folder} cannot be a folder.", "out")

    def path(self, name: str) -> Path:
        """Where to write an output: one of the fixed files, or a file in a fixed folder."""
        folder, _, file = name.rpartition("/")
        if name not in _FILES and (folder not in _FOLDERS or file in ("", "..")):
            raise ValueError(f"{name} is not among a run's outputs")
        self.written.append(name)
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.unlink(missing_ok=True)  # Never write through a link, which could lead to an input.
        return path

    def remove_stale(self) -> None:
        """Remove what the last run wrote and this one did not, lest it pass as new."""
        try:
            earlier = set(json.loads((self.folder / RESULTS).read_bytes())["outputs"])
        except (OSError, ValueError, KeyError, TypeError):
            return
        present = [*_FILES]
        for folder in _FOLDERS:
            present += [f"{folder}/{path.name}" for path in (self.folder / folder).glob("*")]
        for name in earlier.intersection(present).difference(self.written):
            (self.folder / name).unlink(missing_ok=True)

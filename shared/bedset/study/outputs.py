"""The folder that a run writes."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from bedset.core.errors import InvalidInput

REPORT, RESULTS = "report.html", "results.json"
_FILES = (REPORT, RESULTS, "tops.csv", "summary.csv")
_FOLDERS = ("wells", "maps", "seismic", "tables")


class Outputs:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.written: list[str] = []
        self._earlier = _earlier_outputs(folder)
        self._etags: dict[str, str] = {}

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

    def keep(self, name: str, etag: str) -> bool:
        """Whether the last run wrote this file from the same data, and it is still as it was."""
        self._etags[name] = etag
        path = self.folder / name
        is_current = path.is_file() and self._earlier.get(name) == self._stamp(name)
        self.written += [name] * is_current
        return is_current

    def close(self, results: Mapping[str, Any]) -> dict[str, Any]:
        """Write results.json, with each file's stamp for the next run, and return what it holds.

        What the last run wrote and this one did not is removed, lest it pass as new.
        """
        present = [name for name in _FILES if name != RESULTS]
        for folder in _FOLDERS:
            present += [f"{folder}/{path.name}" for path in (self.folder / folder).glob("*")]
        for name in (self._earlier.keys() & present).difference(self.written):
            (self.folder / name).unlink(missing_ok=True)
        stamps = {name: self._stamp(name) for name in sorted(set(self.written) - {RESULTS})}
        whole = {**results, "outputs": stamps}
        text = json.dumps(whole, indent=1, ensure_ascii=False)
        self.path(RESULTS).write_text(text + "\n", encoding="utf-8")
        return whole

    def _stamp(self, name: str) -> str:
        if name not in self._etags:
            return ""
        status = (self.folder / name).stat()
        return f"{self._etags[name][:16]}-{status.st_size}-{status.st_mtime_ns}"


def _earlier_outputs(folder: Path) -> dict[str, str]:
    try:
        return dict(json.loads((folder / RESULTS).read_bytes())["outputs"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}

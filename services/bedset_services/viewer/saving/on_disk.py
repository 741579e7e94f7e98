"""A study that has a file here. Saving changes that file and its file of tops, and no other."""

import codecs
import itertools
import shutil
import stat
import threading
import uuid
from copy import copy
from functools import reduce
from pathlib import Path

from bedset.client import Client
from bedset.client.progress import Shown
from bedset.core.errors import InvalidInput
from bedset.core.names import field_id, same_spelling
from bedset.study import StudyFile, read_study, run_study
from bedset.study.corrections_file import corrections_text, read_corrections
from bedset.study.launching import store_run, study_id
from bedset.study.stages.data.stage import corrections_files, inputs
from bedset_services.viewer.saving import parameters, tops
from bedset_services.viewer.saving.edits import Edits
from bedset_services.viewer.saving.study_text import with_corrections_file, with_parameter

_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class StudyOnDisk:
    def __init__(self, path: Path, data: Path | None, out: Path | None, client: Client) -> None:
        self.path, self._data, self._out, self._client = path, data, out, client
        self._saving, self._running = threading.Lock(), threading.Lock()
        self.name = _name_of(read_study(path, data))

    def read(self) -> StudyFile:
        study = read_study(self.path, self._data)
        if _name_of(study) != self.name:
            raise InvalidInput(f"{self.path.name} now names another field. Start the viewer again.")
        return study

    def run(self, shown: Shown) -> None:
        client = copy(self._client)
        client.progress = shown
        with self._running:
            if self._out:
                run_study(self.read(), client, self._out)
            else:
                store_run(self.read(), client)

    def save(self, edits: Edits) -> None:
        with self._saving:
            study, raw = self.read(), self.path.read_bytes()
            inputs(study)  # Refuses a file of corrections that is also data.
            named = corrections_files(study)
            tops_path = named[0] if named else _free_path(study)
            corrections = read_corrections(tops_path) if named else {}
            clashes = list(parameters.clashes(study.settings, edits.parameters))
            for well, own in tops.by_well(edits.tops).items():
                well = next((one for one in corrections if same_spelling(one, well)), well)
                clashes += tops.clashes(corrections.get(well, []), own)
                corrections[well] = tops.with_picks(corrections.get(well, []), own)
            edits.refuse(clashes)

            encoding = next((_MARKS[mark] for mark in _MARKS if raw.startswith(mark)), "utf-8")
            before = raw.decode(encoding)
            text = reduce(with_parameter, edits.parameters, before.replace("\r\n", "\n"))
            if edits.tops and not named:
                text = with_corrections_file(text, tops_path.name)
            text = text.replace("\n", "\r\n") if "\r\n" in before else text
            contents = {tops_path: corrections_text(corrections).encode()} if edits.tops else {}
            contents |= {self.path: text.encode(encoding)} if text != before else {}
            for path in contents:
                if path.exists() and not path.stat().st_mode & stat.S_IWUSR:
                    raise InvalidInput(f"{path.name} is read-only.")
            for path, content in contents.items():
                _replace(path, content)


def _name_of(study: StudyFile) -> str:
    return f"fields/{field_id(study.settings.field)}/studies/{study_id(study)}"


def _free_path(study: StudyFile) -> Path:
    """Beside the study file, under a name that no file has where the study looks."""
    endings = itertools.chain([""], (f"-{number}" for number in itertools.count(2)))
    names = (f"{study.path.stem}-corrected-tops{ending}.csv" for ending in endings)
    free = (name for name in names if not any((one / name).exists() for one in study.folders))
    return study.path.with_name(next(free))


def _replace(path: Path, content: bytes) -> None:
    """Writes beside the file and then moves that over it, so it is never half written."""
    path = path.resolve()
    partial = path.with_name(f".{uuid.uuid4().hex[:12]}.partial")
    try:
        partial.write_bytes(content)
        if path.exists():
            shutil.copymode(path, partial)
        partial.replace(path)
    except OSError as error:
        partial.unlink(missing_ok=True)
        raise InvalidInput(f"{path.name} cannot be written: {error.strerror}.") from error

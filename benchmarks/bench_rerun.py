"""`bedset run` with its report, at first and after a change, against the first release."""

import io
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.timing import require, timed

ROOT = Path(__file__).parent.parent
FIRST_RELEASE = "2b15de0"


@dataclass(frozen=True)
class Release:
    """A source tree, with a store of its own."""

    source: Path
    folder: Path

    def run(self, study: Path, data: Path, store: str = "store") -> float:
        self.folder.mkdir(exist_ok=True)
        path = os.pathsep.join(str(self.source / part) for part in ("shared", "services"))
        variables = os.environ | {"PYTHONPATH": path, "BEDSET_STORE": store}
        arguments = ("run", study, "--data", data, "--out", f"{store}-out", "--quiet")
        command = [sys.executable, "-m", "bedset_services", *map(str, arguments)]
        seconds, done = timed(
            lambda: subprocess.run(command, cwd=self.folder, env=variables, capture_output=True)
        )
        require(not done.returncode, f"the study runs: {done.stderr.decode()}")
        return seconds

    def data_files(self, store: str) -> dict[str, bytes]:
        out = self.folder / f"{store}-out"
        files = (path for path in out.rglob("*.*") if path.suffix not in (".html", ".json"))
        return {str(path.relative_to(out)): path.read_bytes() for path in files}


def first_release(folder: Path) -> Path:
    archive = subprocess.check_output(["git", "archive", FIRST_RELEASE], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder / "first-release", filter="data")
    return folder / "first-release"


def measure(data: Path) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        old = Release(first_release(folder), folder / "theirs")
        new = Release(ROOT, folder / "ours")
        seconds: dict[str, list[float]] = {}

        def both(key: str, study: Path, files: Path) -> None:
            seconds[key] = [round(release.run(study, files), 1) for release in (old, new)]

        # Neither is timed while it compiles its kernels.
        for release in (old, new):
            release.run(old.source / "examples/force2020.toml", data / "force2020", "warm-up")
        _force(both, old.source / "examples/force2020.toml", data / "force2020")
        study, files = _mcmurray(both, old.source / "examples/mcmurray.toml", data, folder)
        new.run(study, files, "anew")
        require(new.data_files("store") == new.data_files("anew"), "a rerun equals a first run")
    reruns = ("unchanged", "new_rw", "new_well")
    ratios = {f"rerun_{key}_vs_first_release": seconds[key][0] / seconds[key][1] for key in reruns}
    ratios["study_vs_first_release"] = seconds["force_first_run"][0] / seconds["force_first_run"][1]
    return {key: round(ratio, 2) for key, ratio in ratios.items()} | {"details": seconds}


def _force(both: Callable[[str, Path, Path], None], study: Path, files: Path) -> None:
    both("force_first_run", study, files)
    both("unchanged", study, files)
    example = study.read_text(encoding="utf-8")
    for key, rw in (("given_rw", 0.07), ("new_rw", 0.06)):
        given = example.replace("[petrophysics]", f"[petrophysics]\nparameters.rw = {rw}")
        study.write_text(given, encoding="utf-8")
        both(key, study, files)


def _mcmurray(
    both: Callable[[str, Path, Path], None], study: Path, data: Path, folder: Path
) -> tuple[Path, Path]:
    files = Path(shutil.copytree(data / "mcmurray", folder / "mcmurray", copy_function=shutil.copy))
    (files / "wells").chmod(0o755)
    wells = sorted((files / "wells").iterdir())
    late = wells[len(wells) // 2].rename(folder / "late")
    both("mcmurray_first_run", study, files)
    late.rename(wells[len(wells) // 2])
    both("new_well", study, files)
    return study, files

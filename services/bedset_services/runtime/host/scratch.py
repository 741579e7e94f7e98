"""Temporary folders that do not outlast a server that is killed."""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

_IN_USE = "bedset-scratch-"


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with ExitStack() as leaving:
        new = Path(tempfile.mkdtemp(prefix="bedset-new-"))
        leaving.enter_context(_locked(new))
        folder = new.rename(new.with_name(new.name.replace("bedset-new-", _IN_USE)))
        leaving.callback(shutil.rmtree, folder, ignore_errors=True)
        yield folder


def sweep_scratch() -> None:
    """Remove the folders whose lock died with their process. Windows has no such lock."""
    if sys.platform != "win32":
        for folder in Path(tempfile.gettempdir()).glob(f"{_IN_USE}*"):
            with suppress(OSError), _locked(folder):
                shutil.rmtree(folder)


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    with ExitStack() as leaving:
        if sys.platform != "win32":
            import fcntl

            handle = os.open(folder, os.O_RDONLY)
            leaving.callback(os.close, handle)
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        yield

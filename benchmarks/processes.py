"""Servers in processes of their own, on loopback."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

BIN = Path(sys.executable).parent


@contextmanager
def running(log: Path, ready: str, *command: str | Path, **variables: str) -> Iterator[str]:
    """Run a command while the block does. Yields the first line that it logs with ``ready``."""
    with log.open("wb") as output:
        process = subprocess.Popen(
            command, env=os.environ | variables, stdout=output, stderr=output
        )
    try:
        while not (lines := [x for x in log.read_text().split("\n")[:-1] if ready in x]):
            if process.poll() is not None:
                raise RuntimeError(log.read_text())
            time.sleep(0.1)
        yield lines[0]
    finally:
        process.kill()
        process.wait()


@contextmanager
def serving(folder: Path, **variables: str) -> Iterator[str]:
    """All six services over folder/store. Yields their endpoint."""
    command = (BIN / "bedset", "serve", "--port", "0")
    store = {"BEDSET_STORE": str(folder / "store")}
    with running(folder / "server.log", '"serving"', *command, **store, **variables) as line:
        yield f"127.0.0.1:{json.loads(line)['port']}"

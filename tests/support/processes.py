"""Real server processes on loopback, which a test can kill."""

import json
import os
import subprocess
import sys
import time
import uuid
from pathlib import Path

import pytest

from bedset.client import Client

ROOT = Path(__file__).parent.parent.parent
BIN = Path(sys.executable).parent
BEDSET = (sys.executable, "-m", "bedset_services")


def eventually(condition, seconds=90):
    """The condition's value once it is true. The limit only keeps a broken test from hanging."""
    until = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < until, "the condition never came true"
        time.sleep(0.03)
    return value


def needed(is_there, tool):
    """Skip a test that lacks a tool, but never in CI."""
    if not is_there:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {tool}")


def bedset(*arguments, cwd, **variables):
    """Run the command to its end."""
    return subprocess.run(
        [*BEDSET, *map(str, arguments)],
        cwd=cwd,
        env=os.environ | variables,
        capture_output=True,
        encoding="utf-8",
        timeout=600,
    )


class Processes:
    """Starts processes, and kills those that are left when the test ends."""

    def __init__(self, folder):
        self.folder = folder
        self._started = []

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        for process in self._started:
            process.kill()
            process.wait()

    def start(self, *command, **variables):
        log = self.folder / f"{uuid.uuid4().hex[:8]}.log"
        environment = os.environ | {"PYTHONPATH": str(ROOT)} | variables
        with log.open("wb") as output:
            process = subprocess.Popen(
                list(map(str, command)),
                cwd=self.folder,
                env=environment,
                stdout=output,
                stderr=output,
            )
        process.log = log
        self._started.append(process)
        return process

    def serve(self, *services, **variables):
        return Served(self.start(*BEDSET, "serve", *services, **{"BEDSET_PORT": "0"} | variables))


class Served:
    def __init__(self, process):
        self.process = process

    def events(self, message):
        lines = self.process.log.read_text().split("\n")[:-1]
        events = [json.loads(line) for line in lines if line.startswith("{")]
        return [event for event in events if event["message"] == message]

    def address(self, port="port"):
        eventually(lambda: self.events("serving") or self.process.poll() is not None)
        assert self.events("serving"), self.process.log.read_text()
        return f"127.0.0.1:{self.events('serving')[0][port]}"

    def client(self, **options):
        return Client(self.address(), progress=False, **options)

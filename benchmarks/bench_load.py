"""32 clients for a minute, against a server on loopback that admits 16 calls and 4 operations."""

import random
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any

import grpc
import numpy as np
from grpc_health.v1 import health_pb2, health_pb2_grpc

from bedset.client import Client, Field
from bedset.core.errors import Overloaded
from benchmarks.fields import force_logs, write_wells
from benchmarks.processes import serving
from benchmarks.timing import timed

CLIENTS, SECONDS, WELLS, MOST_CALLS_EACH = 32, 60, 20, 5000
LIMITS = {"BEDSET_MAX_CALLS": "16", "BEDSET_MAX_OPERATIONS": "4"}

Laps = list[tuple[str, float]]


def one_client(endpoint: str, seed: int, until: float) -> Laps:
    """Calls without retries. Any error but shedding ends the benchmark."""
    draw = random.Random(seed)
    actions: dict[str, Callable[[Field, str], object]] = {
        "list": lambda field, well: field.wells(well),
        "read": lambda field, well: field.read_well(well),
        "condition": lambda field, well: field.conditioning.condition(
            well, resample=round(draw.uniform(0.1, 0.5), 4)
        ),
    }
    laps: Laps = []
    with Client(endpoint, progress=False, patience_s=0) as client:
        while time.monotonic() < until and len(laps) < MOST_CALLS_EACH:
            action, started, outcome = draw.choice(list(actions)), time.perf_counter(), "shed"
            with suppress(Overloaded):
                actions[action](client.field("load"), f"W{draw.randrange(WELLS):04d}")
                outcome = action
            laps.append((outcome, time.perf_counter() - started))
            time.sleep(0.1 if outcome == "shed" else 0)
    return laps


def probe_health(endpoint: str, until: float) -> Laps:
    laps = []
    with grpc.insecure_channel(endpoint) as channel:
        check = health_pb2_grpc.HealthStub(channel).Check
        while time.monotonic() < until:
            seconds, _ = timed(lambda: check(health_pb2.HealthCheckRequest(), timeout=10))
            laps.append(("health", seconds))
            time.sleep(0.25)
    return laps


def measure(data: Path) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as name, serving(Path(name), **LIMITS) as endpoint:
        write_wells(Path(name), force_logs(data, 3000), range(WELLS))
        with Client(endpoint, progress=False) as client:
            client.field("load").ingest.upload(*Path(name).glob("wells/*.las"))
        until = time.monotonic() + SECONDS
        with ThreadPoolExecutor(CLIENTS + 1) as threads:
            clients = [threads.submit(one_client, endpoint, n, until) for n in range(CLIENTS)]
            clients.append(threads.submit(probe_health, endpoint, until))
        milliseconds = defaultdict(list)
        for outcome, seconds in (lap for done in clients for lap in done.result()):
            milliseconds[outcome].append(1000 * seconds)
    return {"details": {kind: _latencies(laps) for kind, laps in sorted(milliseconds.items())}}


def _latencies(milliseconds: list[float]) -> dict[str, int]:
    levels = {f"p{level}_ms": round(np.percentile(milliseconds, level)) for level in (50, 95, 99)}
    return {"calls": len(milliseconds), **levels}

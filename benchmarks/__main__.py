"""Runs each benchmark in a process of its own, and writes build/bench.json."""

import json
import os
import pkgutil
import platform
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from benchmarks.timing import measure_module

RESULTS = Path("build/bench.json")


def main() -> None:
    if not os.environ.get("BEDSET_TEST_DATA"):
        sys.exit("Set BEDSET_TEST_DATA to the folder of public data; see docs/benchmarks.md.")
    data = Path(os.environ["BEDSET_TEST_DATA"]).absolute()
    modules = [module.name for module in pkgutil.iter_modules(import_module("benchmarks").__path__)]
    known = [name.removeprefix("bench_") for name in modules if name.startswith("bench_")]
    if unknown := set(sys.argv[1:]) - set(known):
        sys.exit(f"There is no benchmark {unknown.pop()}. Choose from: {', '.join(known)}.")
    kept = sys.argv[1:] and RESULTS.exists()
    results: dict[str, Any] = json.loads(RESULTS.read_text()) if kept else {"details": {}}
    results["details"]["machine"] = f"{os.cpu_count()} cores, {platform.machine()}"
    for name in sys.argv[1:] or known:
        started = time.perf_counter()
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            figures = process.submit(measure_module, f"benchmarks.bench_{name}", data).result()
        print(f"{name} ({time.perf_counter() - started:.0f} s): {json.dumps(figures, indent=1)}")
        results["details"][name] = figures.pop("details", {})
        results |= figures
        RESULTS.parent.mkdir(exist_ok=True)
        RESULTS.write_text(json.dumps(results, indent=1) + "\n")


if __name__ == "__main__":
    main()

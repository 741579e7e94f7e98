"""The viewer in Chromium: redrawing a long well, and opening a well in fields of two sizes."""

import shutil
import statistics
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from playwright.sync_api import Page, sync_playwright

from bedset.core.logs import Log
from bedset.methods.conditioning.resampling import at_depths
from bedset.study import read_study
from bedset.study.launching import store_run
from bedset_services import embedded
from benchmarks.fields import force_logs, write_wells
from benchmarks.processes import BIN, running
from benchmarks.timing import require, timed

SAMPLES, TRACKS, SHORT_SAMPLES = 20_000, 7, 1500
SIZES, ROUNDS = (25, 1000), 11
_LOGS = ("gamma_ray", "deep_resistivity", "bulk_density", "neutron", "sonic")
_STUDY = """
field = "{name}"
data.logs = ["wells/*.las"]
[petrophysics]
uncertainty.realisations = 0
"""
_FLAGS = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]
# Until the logs, the pay and the parameters of the well are all on the page.
_SHOWN = """label => new Promise(done => {
  const look = () => document.querySelector("[aria-label=Well]")?.value === label
    && document.querySelector("output") && !document.querySelector("[aria-busy=true]")
    ? requestAnimationFrame(done) : setTimeout(look, 2);
  look();
})"""


def measure(data: Path) -> dict[str, Any]:
    logs = [_usual(log) for log in force_logs(data) if all(key in log for key in _LOGS)]
    longest = max(logs, key=len)
    long = at_depths(longest, np.linspace(longest.md_m[0], longest.md_m[-1], SAMPLES))
    short = [log.rows(slice(-SHORT_SAMPLES, None)) for log in logs]
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        folder = Path(scratch)
        _run(folder, "long", [long], 1)
        for size in SIZES:
            _run(folder, f"of-{size}", short, size)
        command = (BIN / "bedset", "view", "--no-browser", "--port", "0")
        with running(
            folder / "log", "#token", *command, BEDSET_STORE=str(folder / "store")
        ) as said:
            browser = playwright.chromium.launch(
                executable_path=shutil.which("chromium"), args=_FLAGS
            )
            context = browser.new_context(viewport={"width": 1920, "height": 1080})
            pages = {size: context.new_page() for size in SIZES}
            link, first = said.split()[-1], pages[SIZES[0]]
            first.goto(link)
            first.wait_for_selector("table")
            address = link.partition("#")[0]
            redraws = _redraws(first, address)
            details = {**redraws, **_openings(pages, address)}
    require((redraws["tracks"], redraws["samples"]) == (TRACKS, SAMPLES), "it drew seven tracks")
    small, large = (details[f"in_page_{size}_ms"] for size in SIZES)
    cold_small, cold_large = (details[f"from_address_{size}_ms"] for size in SIZES)
    return {
        "redraw_over_bare_canvas": round(redraws["viewer_ms"] / redraws["bare_ms"], 2),
        "open_well_1000_over_25": round(large / small, 2),
        "open_address_1000_over_25": round(cold_large / cold_small, 2),
        "details": details,
    }


def _usual(log: Log) -> Log:
    """The five usual logs, where all were recorded."""
    own = Log(log.md_m).with_curves(*map(log.curve, _LOGS))
    return own.rows(np.isfinite(np.sum([curve.values for curve in own.curves], axis=0)))


def _run(folder: Path, name: str, logs: list[Log], wells: int) -> None:
    study = write_wells(folder / name, logs, range(wells))
    study.write_text(_STUDY.format(name=name))
    with embedded(folder / "store", progress=False) as client:
        store_run(read_study(study), client)


def _redraws(page: Page, address: str) -> dict[str, Any]:
    page.route(
        "**/redraw.js", lambda route: route.fulfill(path=Path(__file__).parent / "redraw.js")
    )
    page.goto(f"{address}#study=fields/long/studies/study&view=well&hide=PERM")
    page.evaluate(_SHOWN, "W0000")
    found = page.evaluate("import('/redraw.js').then(own => own.timeRedraws('W0000', 31))")
    page.unroute_all()
    return {key: round(one, 1) if key.endswith("_ms") else one for key, one in found.items()}


def _openings(pages: dict[int, Page], address: str) -> dict[str, float]:
    """Each well is opened once by its address in a fresh page, or once from within that page."""
    laps: dict[str, list[float]] = {}
    for lap in range(ROUNDS):
        for size, page in pages.items():
            page.bring_to_front()
            page.goto("about:blank")
            for way, number in (("from_address", 2 * lap), ("in_page", 2 * lap + 1)):
                label = f"W{number:04d}"
                keys = f"study=fields/of-{size}/studies/study&view=well&well={label}"
                seconds = _opened_in(page, f"{address}#{keys}", label)
                laps.setdefault(f"{way}_{size}_ms", []).append(seconds)
                page.wait_for_load_state("networkidle")
    return {key: round(1000 * statistics.median(own)) for key, own in laps.items()}


def _opened_in(page: Page, address: str, label: str) -> float:
    return timed(lambda: (page.goto(address, wait_until="commit"), page.evaluate(_SHOWN, label)))[0]

"""PreviewWell on 20,000 samples, against the library call that it makes."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from bedset.client import Client
from bedset.methods.conditioning.resampling import at_depths
from bedset.methods.petrophysics.evaluation import evaluate
from bedset.methods.petrophysics.parameters.overrides import Rule
from bedset.methods.petrophysics.summary import summarise
from bedset.methods.petrophysics.uncertainty.options import Uncertainty
from benchmarks.fields import force_logs
from benchmarks.processes import serving
from benchmarks.timing import race, require

SAMPLES = 20_000
PARAMETERS = {"rw": 0.06}


def measure(data: Path) -> dict[str, Any]:
    longest = max(force_logs(data), key=len)
    log = at_depths(longest, np.linspace(longest.md_m[0], longest.md_m[-1], SAMPLES))
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(Path(folder)) as endpoint,
        Client(endpoint, progress=False) as client,
    ):
        field = client.field("preview")
        field.ingest.upload_table(log, "log", well="A")
        well = field.read_well("A")
        (library_s, direct), (preview_s, served) = race(
            lambda: summarise(evaluate(well, [Rule(PARAMETERS)]), Uncertainty(realisations=0)),
            lambda: field.petrophysics.preview("A", PARAMETERS),
            rounds=15,
        )
    is_same = np.array_equal(
        direct.well["net_pay_m"], served.well_totals["net_pay_m"], equal_nan=True
    )
    require(is_same, "both give the same pay")
    details = {"library_ms": round(1000 * library_s, 1), "preview_ms": round(1000 * preview_s, 1)}
    return {"preview_vs_library": round(library_s / preview_s, 2), "details": details}

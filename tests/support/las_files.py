"""LAS files written for a test, with values like those of real rock."""

import numpy as np

ROWS = 40
_WAVE = np.sin(np.arange(ROWS) / 3)
# A log of each kind in its canonical unit, and some things that are not logs.
VALUES = {
    "gamma": 70 + 40 * _WAVE,
    "density": 2.35 + 0.15 * _WAVE,
    "grains": 2.68 + 0.03 * _WAVE,
    "correction": 0.02 + 0.015 * _WAVE,
    "fraction": 0.2 + 0.1 * _WAVE,
    "percent": 20 + 10 * _WAVE,
    "sonic": 85 + 20 * _WAVE,
    "shear": 160 + 40 * _WAVE,
    "resistivity": 10 ** (0.8 + 0.6 * _WAVE),
    "caliper": 9 + 0.5 * _WAVE,
    "factor": 3 + _WAVE,
    "potential": -40 + 25 * _WAVE,
    "thousands": 3000 + 500 * _WAVE,
}


def las_text(curves, header="", depth=None, unit="M", well="A-1"):
    """``curves`` maps a line of the ~Curve section to its values, or to their name in VALUES."""
    columns = [VALUES[own] if isinstance(own, str) else own for own in curves.values()]
    depth = 2000 + 0.5 * np.arange(len(columns[0])) if depth is None else depth
    rows = np.nan_to_num(np.column_stack([depth, *columns]), nan=-999.25)
    lines = ["~V", "VERS. 2.0 :", "WRAP. NO :", "~W", "NULL. -999.25 :", f"WELL. {well} : Well"]
    lines += [*header.split(" | "), "~C", f"DEPT.{unit} :", *curves, "~A"]
    return "\n".join([*lines, *(" ".join(f"{value:.9g}" for value in row) for row in rows)]) + "\n"

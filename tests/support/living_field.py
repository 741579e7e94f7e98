"""A small field whose files can be written again with other readings, as corrections are."""

import numpy as np

from tests.support.shaly_sands import modelled

NAMES = ("A", "B", "C", "D", "E")
LABELLED = ("A", "B", "C")
_PLACES = dict(zip(NAMES, [(0, 0), (900, 100), (100, 800), (1000, 900), (500, 400)], strict=True))
_UNITS = {"GR": "gAPI", "RHOB": "g/cm3", "NPHI": "v/v", "RT": "ohm.m"}


def write_log(folder, name, version=0):
    """Each version of a well is other rock altogether."""
    log = modelled(10 * version + NAMES.index(name), count=400).well.log
    columns = {f"{mnemonic}.{unit}": log[mnemonic] for mnemonic, unit in _UNITS.items()}
    columns |= {"LITH.": log["FACIES"]} if name in LABELLED else {}
    x_m, y_m = _PLACES[name]
    lines = [
        *("~V", "VERS. 2.0 :", "WRAP. NO :", "~W", "NULL. -999.25 :", f"WELL. {name} :"),
        *(f"XCOORD.m {450_000 + x_m} :", f"YCOORD.m {6_700_000 + y_m} :", "EKB.m 30 :"),
        *("~C", "DEPT.m :", *(f"{heading} :" for heading in columns), "~A"),
    ]
    rows = np.column_stack([log.md_m, *columns.values()])
    lines += [" ".join(f"{value:.4f}" for value in row) for row in rows]
    path = folder / f"{name}.las"
    path.write_text("\n".join(lines) + "\n")
    return path


def usual_tops(name):
    return {"Oil": 1001.0 + NAMES.index(name), "Water": 1048.0}


def write_tops(folder, tops):
    rows = [f"{well},{top},{md_m}" for well, own in tops.items() for top, md_m in own.items()]
    path = folder / "tops.csv"
    path.write_text("\n".join(["well,top,md_m", *rows]) + "\n")
    return path


def write_field(folder, versions=None):
    logs = [write_log(folder, name, (versions or {}).get(name, 0)) for name in NAMES]
    return [*logs, write_tops(folder, {name: usual_tops(name) for name in NAMES})]


def interpret(field):
    field.conditioning.condition(despike=True)
    field.facies.train("LITH", method="gaussian")
    field.facies.classify()
    return field.petrophysics.evaluate({"rw": 0.05})


def stale(field):
    """The names, within the field, of what is marked stale."""
    return {one.name.split("/", 2)[2] for one in field.resources() if one.cause}

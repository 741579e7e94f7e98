"""Writes LAS 2.0."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from bedset.core.arrays import Array
from bedset.core.logs import Log
from bedset.core.wells import WellHeader
from bedset.formats.las.reading import CODE_NAME
from bedset.formats.las.words import KERNEL_BYTES

NULL = -999.25
# A mnemonic, its unit, its value and its description.
Line = tuple[str, str, str, str]


def write_las(header: WellHeader, log: Log) -> bytes:
    """An unwrapped file in UTF-8, each value to 12 significant digits.

    The names of a label curve's codes are listed under ~Parameter.
    """
    mnemonics = _mnemonics(log)
    curves = list(zip(mnemonics, log.curves, strict=True))
    sections = {
        "~Version": [("VERS", "", "2.0", "CWLS Log ASCII Standard"), ("WRAP", "", "NO", "")],
        "~Well": list(_well_lines(header, log)),
        "~Curve": [
            ("DEPT", "m", "", "Measured depth"),
            *((name, curve.unit, "", curve.description) for name, curve in curves),
        ],
        "~Parameter": [
            (f"{name}_{code}", "", label, CODE_NAME)
            for name, curve in curves
            for code, label in curve.names.items()
        ],
    }
    text = "".join(_section(title, lines) for title, lines in sections.items() if lines)
    text += "~ASCII\n"
    # Without the mark, lasio and Windows programs take UTF-8 for a code page.
    head = text.encode("ascii" if text.isascii() else "utf-8-sig")
    return head + _rows([log.md_m, *(curve.values for curve in log.curves)])


def _mnemonics(log: Log) -> list[str]:
    """The mnemonics without the characters that LAS reserves, and still distinct."""
    names = {"DEPT": None}
    for curve in log.curves:
        name = re.sub(r"[\s.:]+|^[#~]", "_", curve.mnemonic) or "_"
        while name in names:
            name += "_"
        names[name] = None
    return list(names)[1:]


def _well_lines(header: WellHeader, log: Log) -> Iterator[Line]:
    top, base = (log.md_m[0], log.md_m[-1]) if len(log) else (0.0, 0.0)
    is_regular = np.allclose(np.diff(log.md_m), log.step_m, rtol=0, atol=1e-6)
    yield "STRT", "m", f"{top:.12g}", "First depth"
    yield "STOP", "m", f"{base:.12g}", "Last depth"
    yield "STEP", "m", f"{log.step_m if is_regular else 0:.8g}", "Step, or 0 if irregular"
    yield "NULL", "", str(NULL), "Missing value"
    yield "WELL", "", header.name, "Well"
    yield "UWI", "", header.uwi, "Unique well identifier"
    places = (
        ("X", "m", header.x_m, "Easting of the wellhead"),
        ("Y", "m", header.y_m, "Northing of the wellhead"),
        ("LATI", "deg", header.latitude, "Latitude"),
        ("LONG", "deg", header.longitude, "Longitude"),
        ("EKB", "m", header.kb_m, "Elevation of the depth reference"),
    )
    for mnemonic, unit, value, description in places:
        if value is not None:
            yield mnemonic, unit, f"{value:.12g}", description


def _section(title: str, lines: Sequence[Line]) -> str:
    names = [name + "." + re.sub(r"[\s:]", "", unit) for name, unit, _, _ in lines]
    width = max(map(len, names))
    text = [title]
    for name, (_, _, value, description) in zip(names, lines, strict=True):
        value = re.sub(r"[^\S ]", " ", value)
        description = " ".join(description.replace(":", " ").split())
        text.append(f"{name:<{width}}  {value:<16} : {description}".rstrip())
    return "\n".join(text) + "\n"


def _rows(columns: Sequence[Array]) -> bytes:
    filled = [np.where(np.isfinite(column), column, NULL).astype(np.float64) for column in columns]
    if len(filled) * len(filled[0]) * 8 < KERNEL_BYTES:
        spelt = [[f"{value:.12g}" for value in column.tolist()] for column in filled]
        form = "".join(f" {{:>{max(map(len, words), default=0)}}}" for words in spelt) + "\n"
        return "".join(form.format(*row) for row in zip(*spelt, strict=True)).encode()
    from bedset.formats.las.kernels import CELL_BYTES, print_column

    blocks = []
    for column in filled:
        cells = np.full((len(column), CELL_BYTES), ord(" "), np.uint8)
        blocks.append(cells[:, -print_column(column, cells) - 1 :])
    return np.hstack([*blocks, np.full((len(filled[0]), 1), ord("\n"), np.uint8)]).tobytes()

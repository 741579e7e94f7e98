"""Writes LAS 2.0."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from bedset.core.arrays import Array
from bedset.core.feet import curve_in_feet
from bedset.core.logs import Curve, Log
from bedset.core.units import UNITS
from bedset.core.wells import WellHeader
from bedset.formats.las.reading import CODE_NAME
from bedset.formats.las.well_lines import NULL, SPELLINGS, Line, parameter_lines, well_lines
from bedset.formats.las.words import KERNEL_BYTES
from bedset.formats.recognition.scales import rock_in


def write_las(header: WellHeader, log: Log, *, feet: bool = False) -> bytes:
    """An unwrapped file in UTF-8, each value to 12 significant digits.

    The names of a label curve's codes are listed under ~Parameter.
    """
    unit = UNITS["ft" if feet else "m"]
    depth, columns = log.md_m / unit.size, map(curve_in_feet, log.curves) if feet else log.curves
    curves = list(zip(_mnemonics(log), columns, strict=True))
    codes = [
        (f"{name}_{code}", "", label, CODE_NAME)
        for name, curve in curves
        for code, label in curve.names.items()
    ]
    sections = {
        "~Version": [("VERS", "", "2.0", "CWLS Log ASCII Standard"), ("WRAP", "", "NO", "")],
        "~Well": list(well_lines(header, depth, unit)),
        "~Curve": [
            ("DEPT", SPELLINGS[unit], "", "Measured depth"),
            *((name, curve.unit, "", _described(curve)) for name, curve in curves),
        ],
        "~Parameter": [*parameter_lines(header, unit), *codes],
    }
    text = "".join(_section(title, lines) for title, lines in sections.items() if lines)
    text += "~ASCII\n"
    # Without the mark, lasio and Windows programs take UTF-8 for a code page.
    head = text.encode("ascii" if text.isascii() else "utf-8-sig")
    return b"".join((head, _rows([depth, *(curve.values for _, curve in curves)])))


def _mnemonics(log: Log) -> list[str]:
    """The mnemonics without the characters that LAS reserves, and still distinct."""
    names = {"DEPT": None}
    for curve in log.curves:
        name = re.sub(r"[\s.:]+|^[#~]", "_", curve.mnemonic) or "_"
        while name in names:
            name += "_"
        names[name] = None
    return list(names)[1:]


def _described(curve: Curve) -> str:
    """The description, with the matrix that the input's header or the other curves told."""
    if curve.matrix_density:
        _, matrix, fluid = curve.scale
        return f"{curve.description} (matrix {matrix:g}, fluid {fluid:.2f} g/cm3)"
    is_told = rock_in(curve.description) == curve.matrix or not curve.matrix
    return curve.description if is_told else f"{curve.description} ({curve.matrix} matrix)"


def _section(title: str, lines: Sequence[Line]) -> str:
    names = [name + "." + re.sub(r"[\s:]", "", unit) for name, unit, _, _ in lines]
    width = max(map(len, names))
    text = [title]
    for name, (_, _, value, description) in zip(names, lines, strict=True):
        value = re.sub(r"[^\S ]", " ", value)
        description = " ".join(description.replace(":", " ").split())
        text.append(f"{name:<{width}}  {value:<16} : {description}".rstrip())
    return "\n".join(text) + "\n"


def _rows(columns: Sequence[Array]) -> bytes | memoryview:
    filled = (np.where(np.isfinite(column), column, np.float64(NULL)) for column in columns)
    if len(columns) * len(columns[0]) * 8 < KERNEL_BYTES:
        spelt = [[f"{value:.12g}" for value in column.tolist()] for column in filled]
        form = "".join(f" {{:>{max(map(len, words), default=0)}}}" for words in spelt) + "\n"
        return "".join(form.format(*row) for row in zip(*spelt, strict=True)).encode()
    line_feeds = np.full(len(columns[0]), b"\n")
    return np.rec.fromarrays([*map(_printed, filled), line_feeds]).view(np.uint8).data


def _printed(values: Array) -> NDArray[np.void]:
    """A cell for each value, with a blank before the widest."""
    from bedset.formats.las.kernels import CELL_BYTES, print_column

    cells = np.full((len(values), CELL_BYTES), ord(" "), np.uint8)
    width = print_column(values, cells) + 1
    return cells[:, -width:].view(f"V{width}")[:, 0].copy()

"""Copies every frame of a DLIS or LIS file into a folder, as JSON and plain arrays.

This runs as a program of its own, since a damaged file can crash or stall dlisio's native code.
"""

import json
import logging
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import dlisio
import numpy as np
from dlisio import dlis, lis

FRAMES = "frames.json"
Frame = dict[str, Any]


def extract(path: str, kind: str, folder: Path) -> None:
    """Writes a list of frames, each of whose channels names its array; or else the error."""
    dlisio.common.set_encodings(["cp1252", "latin-1"])
    logging.basicConfig(format="%(message)s", level=logging.WARNING)
    frames: list[Frame] = []
    try:
        for frame in _dlis_frames(path) if kind == "DLIS" else _lis_frames(path):
            for number, channel in enumerate(frame["channels"]):
                values = channel.pop("values")
                if values.ndim == 1 and values.dtype.kind in "fiub":
                    channel["array"] = f"{len(frames)}-{number}.npy"
                    np.save(folder / channel["array"], _widened(values))
            frames.append(frame)
        result: dict[str, Any] = {"frames": frames}
    except Exception as error:  # dlisio raises a dozen built-in kinds for a damaged file.
        result = {"error": " ".join(str(error).split())[:300] or type(error).__name__}
    (folder / FRAMES).write_text(json.dumps(result, default=str))


def _widened(values: Any) -> Any:
    """Doubles. A single keeps the decimal that it stands for: 2.31, not 2.309999942779541."""
    if values.dtype.kind == "f" and values.dtype.itemsize == 4 and len(values):
        import pyarrow as pa

        buffers = [None, pa.py_buffer(values.astype("=f4").tobytes())]
        singles = pa.Array.from_buffers(pa.float32(), len(values), buffers)
        doubles = singles.cast(pa.string()).cast(pa.float64())
        return np.frombuffer(doubles.buffers()[1], np.float64, len(values))
    return values.astype(np.float64)


def _dlis_frames(path: str) -> Iterator[Frame]:
    with dlis.load(path) as files:
        for file in files:
            items = dict(_parameter_items(file))
            for origin in file.origins[:1]:
                items["WELL"] = (origin.well_name or "", "")
                items.setdefault("COMP", (origin.company or "", ""))
                items.setdefault("FLD", (origin.field_name or "", ""))
                if origin.well_id and origin.well_id != origin.well_name:
                    items.setdefault("API", (origin.well_id, ""))
            for frame in file.frames:
                table = frame.curves(strict=False)
                channels = [
                    _channel(channel.name, channel.units, channel.long_name, table[column])
                    for channel, column in zip(frame.channels, table.dtype.names[1:], strict=True)
                ]
                about = {"name": frame.name, "items": items, "null": -999.25}
                yield {**about, "is_indexed": bool(frame.index_type), "channels": channels}


def _parameter_items(file: Any) -> Iterator[tuple[str, tuple[str, str]]]:
    for parameter in file.parameters:
        # The raw attribute, since a parameter's shape is often wrong and is not needed here.
        if "VALUES" in parameter.attic.keys() and parameter.attic["VALUES"].value:  # noqa: SIM118
            values = parameter.attic["VALUES"]
            first = values.value[0]
            is_single = isinstance(first, float) and first == float(np.float32(first))
            yield (
                parameter.name,
                (str(np.float32(first) if is_single else first), str(values.units or "")),
            )


def _lis_frames(path: str) -> Iterator[Frame]:
    with lis.load(path) as files:
        items: dict[str, tuple[str, str]] = {}
        for number, file in enumerate(files, start=1):
            items = items | dict(_wellsite_items(file))
            for spec in file.data_format_specs():
                for rate in sorted(spec.sample_rates()) or [1]:
                    table = lis.curves(file, spec, sample_rate=rate, strict=False)
                    blocks = spec.specs[1:] if spec.depth_mode == 0 else spec.specs
                    units = [spec.index_units, *(b.units for b in blocks if b.samples == rate)]
                    channels = [
                        _channel(name.partition("(")[0], unit, "", table[name])
                        for name, unit in zip(table.dtype.names, units, strict=True)
                    ]
                    about = {"name": str(number), "items": items, "null": spec.absent_value}
                    yield {**about, "is_indexed": True, "channels": channels}


def _wellsite_items(file: Any) -> Iterator[tuple[str, tuple[str, str]]]:
    """Items come as plain components, or as a table whose rows each start with MNEM."""
    for record in file.wellsite_data():
        name = unit = ""
        for component in record.components():
            role, value = str(component.mnemonic).strip(), str(component.component).strip()
            if role == "MNEM":
                name, unit = value, ""
            elif role == "PUNI":
                unit = value
            else:
                yield (
                    name if role == "VALU" else role,
                    (value, str(component.units).strip() or unit),
                )


def _channel(name: Any, unit: Any, description: Any, values: Any) -> dict[str, Any]:
    about = description if isinstance(description, str) else ""
    texts = (str(text or "").strip() for text in (name, unit, about))
    return {**dict(zip(("name", "unit", "description"), texts, strict=True)), "values": values}


if __name__ == "__main__":
    extract(sys.argv[1], sys.argv[2], Path(sys.argv[3]))

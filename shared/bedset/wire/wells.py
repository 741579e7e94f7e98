"""Wells as streams of bounded messages."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict

import numpy as np

from bedset.core.logs import Curve, Log
from bedset.core.tables import Table
from bedset.core.wells import Top, Well, WellHeader, Zone
from bedset.v1 import resources_pb2 as pb
from bedset.v1.catalog_pb2 import ReadWellsResponse
from bedset.wire.reading import to_data
from bedset.wire.tables import from_chunks, to_chunks

_TABLES = ("core", "survey", "checkshots")


def well_message(name: str, well: Well) -> pb.Well:
    return pb.Well(
        name=name,
        label=well.label,
        zone_rank=well.zone_rank,
        header=pb.WellHeader(**asdict(well.header)),
        tops=[pb.Top(**asdict(top)) for top in well.tops],
        zones=[_zone_message(zone) for zone in well.zones],
        curves=[pb.CurveInfo(**curve.about) for curve in well.log.curves],
    )


def _zone_message(zone: Zone) -> pb.Zone:
    base_md_m = zone.base_md_m if np.isfinite(zone.base_md_m) else None
    return pb.Zone(name=zone.name, top_md_m=zone.top_md_m, base_md_m=base_md_m)


def log_rows(log: Log) -> Table:
    curves = {f"{c.mnemonic}#" if c.mnemonic == "md_m" else c.mnemonic: c for c in log.curves}
    columns = {"md_m": log.md_m, **{name: curve.values for name, curve in curves.items()}}
    return Table(columns, {name: curve.unit for name, curve in curves.items()})


def well_pieces(name: str, well: Well) -> Iterator[ReadWellsResponse]:
    yield ReadWellsResponse(well=well_message(name, well))
    tables = {"log": log_rows(well.log)}
    tables |= {part: getattr(well, part) for part in _TABLES if len(getattr(well, part))}
    for part, table in tables.items():
        yield from (ReadWellsResponse(**{part: rows}) for rows in to_chunks(table))  # type: ignore[arg-type]


def path_pieces(well: Well) -> list[ReadWellsResponse]:
    deepest_m = max([1.0, *well.log.md_m[-1:], *(top.md_m for top in well.tops)])
    bends_m = well.trajectory.md_m
    md_m = np.union1d(bends_m[bends_m < deepest_m], [0.0, deepest_m])
    x_m, y_m = well.position_at(md_m)
    path = Table({"md_m": md_m, "tvdss_m": well.tvdss_at(md_m), "x_m": x_m, "y_m": y_m})
    return [ReadWellsResponse(path=rows) for rows in to_chunks(path)]


def wells_of(pieces: Iterable[ReadWellsResponse]) -> Iterator[Well]:
    about: pb.Well | None = None
    chunks: dict[str, list[pb.Rows]] = {}
    for piece in pieces:
        part = str(piece.WhichOneof("piece"))
        if part != "well":
            chunks.setdefault(part, []).append(getattr(piece, part))
            continue
        if about:
            yield assembled(about, chunks)
        about, chunks = piece.well, {}
    if about:
        yield assembled(about, chunks)


def assembled(about: pb.Well, chunks: dict[str, list[pb.Rows]]) -> Well:
    md_m, *columns = from_chunks(chunks["log"]).columns.values()
    curves = tuple(
        Curve.described(to_data(curve), values)
        for curve, values in zip(about.curves, columns, strict=True)
    )
    core, survey, checkshots = (from_chunks(chunks.get(part, [])) for part in _TABLES)
    tops = tuple(Top(**to_data(top)) for top in about.tops)
    header = WellHeader(**to_data(about.header))
    log = Log(md_m, curves)
    return Well(header, log, tops, core, survey, checkshots, about.label, about.zone_rank)

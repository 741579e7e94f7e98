"""How two runs differ: in what they were given, and in their totals."""

import json
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from bedset.core.names import match_key
from bedset.core.tops import Top, tops_in
from bedset.store.manifests import Manifest
from bedset.v1 import study_service_pb2 as pb
from bedset.wire.reading import given
from bedset_services.runtime.wells.loading import load_tops
from bedset_services.runtime.wells.parts import CORRECTED_TOPS, TOPS, Use, split_name
from bedset_services.runtime.wells.selection import view_of
from bedset_services.study.holdings import is_upload
from bedset_services.study.runs import StoredRun
from bedset_services.study.studies import settings_of

_SUMMED = ("gross_m", "net_reservoir_m", "net_pay_m", "hydrocarbon_column_m")
_AVERAGED = ("porosity", "water_saturation", "net_to_gross")

Totals = dict[tuple[str, str, str], float]


def compare(earlier: StoredRun, later: StoredRun) -> pb.CompareRunsResponse:
    before, after = _totals(earlier), _totals(later)
    totals = [
        pb.TotalChange(
            well=key[0], zone=key[1], quantity=key[2], before=before.get(key), after=after.get(key)
        )
        for key in sorted(before | after, key=lambda key: key[:2])
        if not math.isclose(before.get(key, math.nan), after.get(key, math.nan), abs_tol=1e-9)
    ]
    return pb.CompareRunsResponse(
        earlier=earlier.manifest.reference,
        later=later.manifest.reference,
        inputs=[*_changes(_settings(earlier), _settings(later)), *_upload_changes(earlier, later)],
        totals=totals,
    )


def _changes(before: Mapping[str, str], after: Mapping[str, str]) -> Iterator[pb.InputChange]:
    for what in {**before, **after}:
        if before.get(what) != after.get(what):
            yield pb.InputChange(what=what, before=before.get(what, ""), after=after.get(what, ""))


def _settings(run: StoredRun) -> dict[str, str]:
    settings = given(settings_of(run.catalog, run.manifest))
    return {"bedset": run.manifest.lineage.code_version, **dict(_flattened(settings, ""))}


def _flattened(value: Any, path: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, dict) and value.keys() in ({"number"}, {"curve"}):
        yield from _flattened(next(iter(value.values())), path)
    elif isinstance(value, dict):
        if path and "." not in path and "[" not in path:
            yield path, "on"
        for key, item in value.items():
            yield from _flattened(item, f"{path}.{key}".lstrip("."))
        if not value and "." in path:
            yield path, "on"
    elif isinstance(value, list) and any(isinstance(item, dict) for item in value):
        for number, item in enumerate(value, start=1):
            yield from _flattened(item, f"{path}[{number}]")
    else:
        yield path, json.dumps(value, ensure_ascii=False)


def _upload_changes(earlier: StoredRun, later: StoredRun) -> Iterator[pb.InputChange]:
    for name in sorted(earlier.pinned | later.pinned):
        old, new = earlier.pinned.get(name), later.pinned.get(name)
        if not all(map(is_upload, filter(None, (old, new)))):
            continue
        if old and new and old.digest == new.digest:
            continue
        what = name.removeprefix(f"{later.catalog.name}/")
        if split_name(name)[1] == CORRECTED_TOPS:
            yield from _corrections(earlier, later, name)
            continue
        is_tops = old and new and split_name(name)[1] == TOPS
        moved = [*_changes(_tops(earlier, old, what), _tops(later, new, what))] if is_tops else []
        yield from moved or [pb.InputChange(what=what, before=_revision(old), after=_revision(new))]


def _revision(manifest: Manifest | None) -> str:
    if manifest is None:
        return ""
    files = ", ".join(file["path"] for file in manifest.lineage.parameters.get("files", ()))
    return f"revision {manifest.revision}" + f" ({files})" * bool(files)


def _corrections(earlier: StoredRun, later: StoredRun, name: str) -> Iterator[pb.InputChange]:
    """Each top that either run corrected, as it stood in each, whether given or carried."""
    well, runs = split_name(name)[0], (earlier, later)
    tables = (run.catalog.table(run.pinned[name]) for run in runs if name in run.pinned)
    named = {match_key(row["top"]) for table in tables for row in table}

    def depths(run: StoredRun) -> dict[str, str]:
        view = view_of(run.catalog, [run.manifest.reference])
        tops = load_tops(run.catalog, view.reference(well, Use.TOPS)) if view.has_well(well) else ()
        what = f"{well}/{TOPS}".removeprefix(f"{run.catalog.name}/")
        return _depths([top for top in tops if match_key(top.name) in named], what)

    return _changes(depths(earlier), depths(later))


def _tops(run: StoredRun, manifest: Manifest | None, what: str) -> dict[str, str]:
    return _depths(tops_in(run.catalog.table(manifest)) if manifest else [], what)


def _depths(tops: Iterable[Top], what: str) -> dict[str, str]:
    depths = defaultdict(list)
    for top in tops:
        carried = ", carried" * (top.source != "given")
        depths[f"{what}: {top.name}"].append(f"{top.md_m:.10g} m{carried}")
    return {name: " and ".join(own) for name, own in depths.items()}


def _totals(run: StoredRun) -> Totals:
    """By well, zone and quantity."""
    totals: Totals = {}
    for table in ("well-totals", "totals"):
        manifest = run.pinned.get(run.catalog.named("tables", table))
        for row in run.catalog.table(manifest) if manifest else ():
            zone = row["zone"] if table == "totals" else ""
            for quantity in (*_SUMMED, *_AVERAGED) if row["facies"] == "all" else ():
                if math.isfinite(value := row.get(quantity, math.nan)):
                    totals[row["label"], zone, quantity] = value
    sums: defaultdict[tuple[str, str, str], float] = defaultdict(float)
    for (_, zone, quantity), value in totals.items():
        if not zone and quantity in _SUMMED:
            sums["", "", quantity] += value
    return sums | totals

"""Manifests as the messages that describe them."""

from dataclasses import asdict
from datetime import datetime

from bedset.store.catalog import Catalog
from bedset.store.manifests import Manifest, fingerprint
from bedset.v1 import resources_pb2 as pb
from bedset.wire.building import build
from bedset_services.runtime.freshness.rule import Freshness, is_derived
from bedset_services.runtime.tasks.task import running_code
from bedset_services.runtime.wells.loading import load_tops
from bedset_services.runtime.wells.parts import HEADER, LOGS, WellRef


def describe_field(manifest: Manifest) -> pb.Field:
    return pb.Field(name=manifest.name, **manifest.attributes)


def describe_resource(manifest: Manifest, freshness: Freshness | None = None) -> pb.Resource:
    lineage = {key: value for key, value in vars(manifest.lineage).items() if key != "basis"}
    lineage["parameters"] = dict(manifest.lineage.parameters)
    resource = pb.Resource(
        name=manifest.name,
        revision=manifest.revision,
        kind=manifest.kind,
        objects=manifest.objects,
        lineage=pb.Lineage(**lineage),
    )
    resource.attributes.update(manifest.attributes)
    resource.create_time.FromDatetime(datetime.fromisoformat(manifest.created))
    if freshness and is_derived(manifest):
        stale = freshness.staleness(manifest)
        resource.freshness = pb.FRESHNESS_STALE if stale else pb.FRESHNESS_FRESH
        resource.cause = stale.cause if stale else ""
    return resource


def describe_well(catalog: Catalog, well: WellRef) -> pb.Well:
    logs = [log.attributes for log in well.under(LOGS) if log.attributes["rows"]]
    curves = {curve["mnemonic"]: curve for log in logs for curve in log["curves"]}
    parts = dict.fromkeys(part.split("/")[0] for part in well.parts if not part.startswith(LOGS))
    header = asdict(well.header)
    return pb.Well(
        name=well.name,
        label=well.label,
        zone_rank=well.zone_rank,
        header=pb.WellHeader(**header),
        tops=[pb.Top(**vars(top)) for top in load_tops(catalog, well)],
        curves=[build(pb.CurveInfo, curve) for curve in curves.values()],
        parts=[part for part in parts if part != HEADER],
        top_md_m=min((log["top_md_m"] for log in logs), default=0),
        base_md_m=max((log["base_md_m"] for log in logs), default=0),
        etag=fingerprint([well.digest, running_code()]),
        logs_etag=fingerprint([header, [log.digest for log in well.under(LOGS)], running_code()]),
    )

"""The work of VerifyField."""

from collections.abc import Iterator
from functools import partial

from bedset.core.errors import NotFound
from bedset.store.catalog import Catalog
from bedset.store.manifests import MANIFESTS
from bedset.store.verifying import Audit, Fault
from bedset.v1 import catalog_pb2 as pb
from bedset_services.runtime.host import metrics
from bedset_services.runtime.tasks.executors import ahead

_READERS = 8
_MOST_RESOURCES = 20


def verified(catalog: Catalog, quick: bool) -> Iterator[pb.VerifyFieldResponse]:
    audit = Audit(catalog)
    if not (audit.revisions or audit.manifest_faults):
        raise NotFound(f"There is no {catalog.name}.", "field")
    state = partial(pb.VerifyFieldResponse, revisions=audit.revisions, objects=len(audit.needs))
    yield state(faults=[_described(fault) for fault in audit.manifest_faults])
    read_bytes = 0
    results = ahead(partial(audit.check, quick=quick), audit.needs, _READERS)
    for checked, (size, faults) in enumerate(results, start=1):
        read_bytes += size
        described = [_described(fault) for fault in faults]
        yield state(checked=checked, read_bytes=read_bytes, faults=described)


def _described(fault: Fault) -> pb.StoreFault:
    metrics.count_fault("DATA_LOSS")
    newest_first = sorted(fault.needed_by, key=lambda one: one.created, reverse=True)
    remedy = "Restore it from a backup"
    if fault.key.startswith(MANIFESTS):
        remedy += ", or make that resource again" * fault.is_lost
    elif newest_first:
        lineage = newest_first[0].lineage
        if files := [file["path"] for file in lineage.parameters.get("files", ())]:
            remedy = f"Upload {', '.join(files)} again"
        elif not lineage.task.startswith("ingest."):
            remedy = f"Run the study again, or the call that made it ({lineage.task})"
    references = [one.reference for one in newest_first[:_MOST_RESOURCES]]
    return pb.StoreFault(key=fault.key, lost=fault.is_lost, resources=references, remedy=remedy)

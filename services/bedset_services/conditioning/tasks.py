"""Conditioning one well."""

from bedset.methods.conditioning.resampling import resample
from bedset.v1 import conditioning_pb2 as pb
from bedset.wire.reading import given
from bedset_services.runtime.selection import CONDITIONED, WellRef
from bedset_services.runtime.tasks import Task


def condition_well(task: Task, ref: WellRef, steps: pb.ConditioningSteps) -> pb.ConditionedWell:
    log = task.well(ref).log
    if steps.HasField("resample"):
        log = resample(log, **given(steps.resample))
    sources = {part.name: part.digest for part in ref.parts.values()}
    task.save(f"{ref.name}/{CONDITIONED}", log, {"sources": sources})
    return pb.ConditionedWell(well=ref.name, label=ref.label, samples=len(log))

"""Tasks that go wrong, for a server of the tests' own making."""

import os
import time
from pathlib import Path

from bedset.v1 import conditioning_pb2 as pb
from bedset_services.conditioning.service import ConditioningServicer
from bedset_services.runtime.wells.parts import Use


def behave_as_named(task, well, folder):
    if well.label == "fatal":
        os._exit(1)
    if well.label == "buggy":
        raise KeyError("the secret in a traceback")
    if well.label == "slow" and not (mark := Path(folder) / "worker.pid").exists():
        mark.write_text(f"{os.getpid()}\n")
        time.sleep(120)
    return pb.ConditionedWell(label=well.label)


def crashing_servicer(folder):
    class Crashing(ConditioningServicer):
        def ConditionWells(self, request, context):
            wells = self.select(request.selection, Use.LOGS)
            return self.operations.start(
                lambda job: pb.ConditionWellsResponse(
                    wells=job.each(wells, behave_as_named, str(folder)).values()
                )
            )

    return Crashing

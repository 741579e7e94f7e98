"""The conditioning service."""

from google.longrunning.operations_pb2 import Operation

from bedset.v1 import conditioning_pb2 as pb
from bedset.v1 import conditioning_pb2_grpc
from bedset_services.conditioning.tasks import condition_well
from bedset_services.runtime.selection import Use
from bedset_services.runtime.servicer import Context, Servicer


class ConditioningServicer(Servicer):
    descriptor = pb.DESCRIPTOR.services_by_name["ConditioningService"]
    register = conditioning_pb2_grpc.add_ConditioningServiceServicer_to_server

    def Condition(self, request: pb.ConditionRequest, context: Context) -> Operation:
        wells = self.select(request.selection, Use.INGESTED_LOGS)
        return self.operations.start(
            lambda job: pb.ConditionResponse(
                wells=job.each(wells, condition_well, request.steps).values()
            )
        )


SERVICERS = (ConditioningServicer,)

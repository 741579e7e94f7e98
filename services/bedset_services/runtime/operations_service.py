"""google.longrunning.Operations, which every server answers for every operation."""

from google.longrunning import operations_pb2 as pb
from google.longrunning import operations_pb2_grpc
from google.protobuf.empty_pb2 import Empty

from bedset.core.errors import InsufficientData, InvalidInput
from bedset_services.runtime.calls.paging import page
from bedset_services.runtime.servicer import Context, Servicer

LONGEST_WAIT_S = 10.0


class OperationsServicer(Servicer):
    descriptor = pb.Operation.DESCRIPTOR.file.services_by_name["Operations"]
    register = operations_pb2_grpc.add_OperationsServicer_to_server

    def GetOperation(self, request: pb.GetOperationRequest, context: Context) -> pb.Operation:
        return self.operations.get(request.name)

    def WaitOperation(self, request: pb.WaitOperationRequest, context: Context) -> pb.Operation:
        asked = request.timeout.ToNanoseconds() / 1e9 or LONGEST_WAIT_S
        return self.operations.get(request.name, min(max(asked, 0), LONGEST_WAIT_S))

    def ListOperations(
        self, request: pb.ListOperationsRequest, context: Context
    ) -> pb.ListOperationsResponse:
        if request.filter:
            raise InvalidInput("Operations cannot be filtered.", "filter")
        names = self.operations.ledger.names(self.catalog.field)
        shown, token = page(names, request)
        listed = [self.operations.get(name) for name in names[shown]]
        for operation in listed:  # Responses can be large; GetOperation has them.
            operation.ClearField("response")
        return pb.ListOperationsResponse(operations=listed, next_page_token=token)

    def CancelOperation(self, request: pb.CancelOperationRequest, context: Context) -> Empty:
        self.operations.cancel(request.name)
        return Empty()

    def DeleteOperation(self, request: pb.DeleteOperationRequest, context: Context) -> Empty:
        if not self.operations.get(request.name).done:
            raise InsufficientData("The operation is still running. Cancel it first.", "name")
        self.operations.ledger.forget(request.name)
        return Empty()

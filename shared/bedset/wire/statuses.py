"""Errors as gRPC statuses, and statuses as the same errors again."""

import re

import grpc
from google.protobuf.duration_pb2 import Duration
from google.rpc import code_pb2, error_details_pb2, status_pb2
from grpc_status import rpc_status

from bedset.core import errors
from bedset.core.errors import BedsetError, Overloaded

DOMAIN = "bedset"
# A status travels in a header, and gRPC turns one that is too long into another error.
_MESSAGE_BYTES = 1200


def _reason(kind: type[BedsetError]) -> str:
    return re.sub(r"(?<!^)(?=[A-Z])", "_", kind.__name__).upper()


_KINDS: list[type[BedsetError]] = [getattr(errors, name) for name in errors.__all__]
_BY_REASON = {_reason(kind): kind for kind in _KINDS}
_BY_CODE = {kind.status: kind for kind in _KINDS if kind.__base__ is BedsetError}


def to_status(error: BedsetError) -> status_pb2.Status:
    message = str(error).encode(errors="replace")[:_MESSAGE_BYTES].decode(errors="ignore")
    status = status_pb2.Status(code=code_pb2.Code.Value(error.status), message=message)
    status.details.add().Pack(
        error_details_pb2.ErrorInfo(reason=_reason(type(error)), domain=DOMAIN)
    )
    if error.parameter:
        violation = {"field": error.parameter[:200], "description": message[:200]}
        status.details.add().Pack(error_details_pb2.BadRequest(field_violations=[violation]))
    if isinstance(error, Overloaded):
        status.details.add().Pack(error_details_pb2.RetryInfo(retry_delay=Duration(nanos=10**8)))
    return status


def from_status(status: status_pb2.Status) -> BedsetError:
    info, bad = error_details_pb2.ErrorInfo(), error_details_pb2.BadRequest()
    for detail in status.details:
        _ = detail.Unpack(info) or detail.Unpack(bad)
    kind = _BY_REASON.get(info.reason) or _BY_CODE.get(code_pb2.Code.Name(status.code), BedsetError)
    return kind(status.message, bad.field_violations[0].field if bad.field_violations else "")


def from_rpc_error(error: grpc.RpcError, endpoint: str) -> BedsetError:
    if status := rpc_status.from_call(error):
        return from_status(status)
    kind = _BY_CODE.get(error.code().name, BedsetError)
    if kind is errors.Unavailable:
        return kind(
            f"Nothing answers at {endpoint}. Is it running, and are the TLS settings right?"
        )
    return kind(f"{endpoint}: {error.details()}")

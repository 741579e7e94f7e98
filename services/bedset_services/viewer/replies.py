"""Messages and errors as HTTP responses: as JSON, or as frames in which arrays stay bytes."""

import itertools
import json
import struct
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from google.protobuf import json_format
from google.protobuf.descriptor import FieldDescriptor
from google.protobuf.message import Message
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import JSONResponse, Response, StreamingResponse

from bedset.core.errors import BedsetError, InvalidInput, LimitExceeded
from bedset_services.runtime.calls.logs import explained

FRAMES = "application/x-bedset-frames"
MOST_REQUEST_BYTES = 64 << 20
_HTTP_STATUSES = {
    "INVALID_ARGUMENT": 400,
    "FAILED_PRECONDITION": 400,
    "UNAUTHENTICATED": 401,
    "PERMISSION_DENIED": 403,
    "NOT_FOUND": 404,
    "ABORTED": 409,
    "RESOURCE_EXHAUSTED": 429,
    "CANCELLED": 499,
    "UNIMPLEMENTED": 501,
    "UNAVAILABLE": 503,
    "DEADLINE_EXCEEDED": 504,
}

Result = Message | Mapping[str, Any]
Path = list[str | int]


async def reply(
    request: Request, work: Callable[[Any], Iterable[Result]], *, is_stream: bool = False
) -> Response:
    """Gives ``work`` the request's JSON on a thread, and sends what it returns or raises."""
    is_framed = FRAMES in request.headers.get("accept", "")

    def begin(body: Any) -> Iterator[Result]:
        results = iter(work(body))
        return itertools.chain(list(itertools.islice(results, 1)), results)

    try:
        results = await run_in_threadpool(begin, await _body(request))
    except Exception as error:
        return Response(_frame(error), media_type=FRAMES) if is_framed else refusal(error)
    if is_framed:
        return StreamingResponse(map(_frame, _until_failure(results)), media_type=FRAMES)
    if is_stream:
        lines = (json.dumps(_wrapped(one)) + "\n" for one in _until_failure(results))
        return StreamingResponse(lines, media_type="application/x-ndjson")
    return JSONResponse(_plain(next(results)))


def refusal(error: Exception) -> Response:
    body = _wrapped(error)
    return JSONResponse(body, _HTTP_STATUSES.get(body["error"]["status"], 500))


async def _body(request: Request) -> Any:
    content = bytearray()
    async for piece in request.stream():
        content += piece
        if len(content) > MOST_REQUEST_BYTES:
            raise LimitExceeded(f"A request may hold {MOST_REQUEST_BYTES >> 20} MiB at most.")
    try:
        return json.loads(content or b"{}")
    except (ValueError, RecursionError) as error:
        raise InvalidInput(f"The request is not JSON: {error}.") from error


def _until_failure(results: Iterator[Result]) -> Iterator[Result | Exception]:
    try:
        yield from results
    except Exception as error:
        yield error


def _wrapped(outcome: Result | Exception) -> dict[str, Any]:
    if not isinstance(outcome, Exception):
        return {"result": _plain(outcome)}
    error: BedsetError = explained(outcome)
    return {"error": {"status": error.status, "message": str(error), "parameter": error.parameter}}


def _plain(result: Result) -> Mapping[str, Any]:
    if not isinstance(result, Message):
        return result
    return json_format.MessageToDict(
        result, preserving_proto_field_name=True, always_print_fields_with_no_presence=True
    )


def _frame(outcome: Result | Exception) -> bytes:
    """The length of a heading, the heading, and each array that it lists, all padded to 8 bytes."""
    arrays = list(_taken_arrays(outcome, [])) if isinstance(outcome, Message) else []
    listed = [{"path": path, "size": len(data)} for path, data in arrays]
    heading = json.dumps({**_wrapped(outcome), "arrays": listed}).encode()
    parts = [struct.pack("<Q", len(heading)), heading, *(data for _, data in arrays)]
    return b"".join(piece for part in parts for piece in (part, bytes(-len(part) % 8)))


def _taken_arrays(message: Message, path: Path) -> Iterator[tuple[Path, bytes]]:
    """Empties each field of bytes, and gives its content with the way to it."""
    for field, value in message.ListFields():
        kind = field.message_type
        if field.type == FieldDescriptor.TYPE_BYTES and not field.is_repeated:
            message.ClearField(field.name)
            yield [*path, field.name], value
        elif kind and kind.file.package == "bedset.v1" and not kind.GetOptions().map_entry:
            if field.is_repeated:
                for place, item in enumerate(value):
                    yield from _taken_arrays(item, [*path, field.name, place])
            else:
                yield from _taken_arrays(value, [*path, field.name])

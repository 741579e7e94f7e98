"""Structured logs: one JSON object a line, each with the ids of the call that caused it."""

import json
import logging
from datetime import UTC, datetime

from bedset.core.errors import BedsetError, LimitExceeded
from bedset.store.directory import DISK_FULL
from bedset_services.runtime.calls.current import CURRENT

LOG = logging.getLogger("bedset")


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "message": record.getMessage(),
            **getattr(record, "facts", {}),
        }
        if call := CURRENT.get(None):
            ids = {"request_id": call.request_id, "trace_id": call.trace_id}
            line |= {"method": call.method, "field": call.field, "caller": call.caller_name, **ids}
        if record.exc_info:
            line["traceback"] = self.formatException(record.exc_info)
        return json.dumps({key: value for key, value in line.items() if value != ""})


def start_logging(level: str) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(JsonFormatter())
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.captureWarnings(True)
    LOG.setLevel(level)
    # Its retry messages quote presigned URLs.
    logging.getLogger("urllib3").setLevel(logging.ERROR)


def log_event(message: str, level: int = logging.INFO, **facts: object) -> None:
    LOG.log(level, message, extra={"facts": facts})


def explained(error: Exception) -> BedsetError:
    """What to tell a caller. An unforeseen error is logged, and its text goes no further."""
    if isinstance(error, BedsetError):
        return error
    if isinstance(error, OSError) and error.errno in DISK_FULL:
        return LimitExceeded("The server's scratch disk is full. Free some space and try again.")
    LOG.error("internal error", exc_info=error)
    call = CURRENT.get(None)
    where = f"under request {call.request_id}" if call else "of the worker"
    return BedsetError(f"Bedset failed unexpectedly. The cause is in the server's log {where}.")

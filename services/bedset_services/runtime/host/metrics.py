"""Prometheus metrics. No label takes a value that a caller chooses, so all are bounded."""

from prometheus_client import Counter, Gauge, Histogram

CALLS = Counter("bedset_calls", "Calls ended.", ["service", "method", "code"])
CALL_SECONDS = Histogram(
    "bedset_call_seconds",
    "How long calls took.",
    ["service", "method"],
    buckets=(0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 60, 300),
)
CALLS_RUNNING = Gauge("bedset_calls_running", "Calls being served.")
OPERATIONS = Counter("bedset_operations", "Operations ended.", ["service", "method", "code"])
OPERATION_SECONDS = Histogram(
    "bedset_operation_seconds",
    "How long operations took.",
    ["service", "method"],
    buckets=(0.1, 1, 5, 15, 60, 300, 1800, 7200),
)
OPERATIONS_RUNNING = Gauge("bedset_operations_running", "Operations that this replica owns.")
TAKEOVERS = Counter("bedset_takeovers", "Operations taken over from a silent replica.")
TASKS = Counter("bedset_tasks", "Tasks ended: cached, computed or failed.", ["result"])
SAMPLES = Counter("bedset_samples", "Log and seismic samples that tasks worked on.")
STORE_REQUESTS = Counter("bedset_store_requests", "Requests to the store.", ["action", "result"])
STORE_BYTES = Counter("bedset_store_bytes", "Bytes to and from the store.", ["direction"])
FAULTS = Counter(
    "bedset_faults", "Calls, operations and tasks that met lost data or a bug.", ["code"]
)
# These stand at 0 from the start, since Prometheus sees no increase in a series that is born at 1.
_FAULTS = {code: FAULTS.labels(code) for code in ("DATA_LOSS", "INTERNAL")}


def count_fault(code: str) -> None:
    if code in _FAULTS:
        _FAULTS[code].inc()

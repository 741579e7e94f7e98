"""Refuses parameters that cannot be right, before any work starts."""

from collections.abc import Collection, Mapping

from google.protobuf.message import Message

from bedset.core.errors import InvalidInput
from bedset.methods.seismic.attributes.names import INVERTED, check_attributes
from bedset.v1.seismic_methods_pb2 import SeismicTraining, SeismicWindow, TieSettings
from bedset.wire.reading import given

LONGEST_OPERATOR = 21
MOST_ATTRIBUTES = 30

_TIE_RANGES = {
    "wavelet_length_ms": (8, 1000),
    "max_shift_ms": (0, 1000),
    "max_stretch": (0, 0.5),
    "min_correlation": (0, 1),
    "phase_deg": (-180, 180),
    "replacement_velocity_m_s": (300, 8000),
    "max_distance_m": (0, 1e7),
}
_TRAINING_RANGES = {
    "max_attributes": (1, MOST_ATTRIBUTES),
    "attribute_count": (1, MOST_ATTRIBUTES),
    "smoothing": (0, 1000),
}


def check_tie(tie: TieSettings) -> None:
    _check_ranges(tie, _TIE_RANGES, "tie")
    _check_ranges(tie.ricker, {"frequency_hz": (1, 500)}, "tie")
    if tie.HasField("top_ms") and tie.HasField("base_ms") and not tie.top_ms < tie.base_ms:
        raise InvalidInput("'tie.top_ms' must be less than 'tie.base_ms'.", "tie.top_ms")


def check_window(window: SeismicWindow) -> None:
    for name, edge in (("top", window.top), ("base", window.base)):
        if window.HasField(name) and not edge.WhichOneof("surface"):  # type: ignore[arg-type]
            place = f"window.{name}"
            raise InvalidInput(f"'{place}' needs a level, a top or a horizon.", place)
    top, base = (edge.level + edge.offset for edge in (window.top, window.base))
    if window.top.HasField("level") and window.base.HasField("level") and not top < base:
        raise InvalidInput(f"The window's top, {top:g}, is not above its base, {base:g}.", "window")


def check_training(training: SeismicTraining, external: Collection[str]) -> None:
    check_attributes(training.attributes, [*external, INVERTED])
    if INVERTED in training.attributes and training.HasField("invert") and not training.invert:
        raise InvalidInput(f"'{INVERTED}' is listed, but 'invert' is false.", "training.invert")
    _check_ranges(training, _TRAINING_RANGES, "training")
    if training.smoothing_traces not in (0, 1, 3, 7):
        raise InvalidInput(
            f"'training.smoothing_traces' is 0, 1, 3 or 7, not {training.smoothing_traces}.",
            "training.smoothing_traces",
        )
    for length in training.operator_lengths:
        if length % 2 == 0 or not 1 <= length <= LONGEST_OPERATOR:
            raise InvalidInput(
                f"An operator is centred, so its length is odd, from 1 to {LONGEST_OPERATOR}; "
                f"{length} is not.",
                "training.operator_lengths",
            )


def _check_ranges(message: Message, ranges: Mapping[str, tuple[float, float]], table: str) -> None:
    for key, value in given(message).items():
        if key in ranges and not ranges[key][0] <= value <= ranges[key][1]:
            place, (low, high) = f"{table}.{key}", ranges[key]
            raise InvalidInput(f"'{place}' must be from {low:g} to {high:g}, not {value:g}.", place)

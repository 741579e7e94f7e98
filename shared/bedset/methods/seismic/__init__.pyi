from .on_sections import InvertedSection, invert_section, smooth_along_dip, track_layer
from .on_traces import WellTie, tie_well, trace_attribute
from .ties.wavelets import ricker

__all__ = [
    "InvertedSection",
    "WellTie",
    "invert_section",
    "ricker",
    "smooth_along_dip",
    "tie_well",
    "trace_attribute",
    "track_layer",
]

from .on_traces import WellTie, tie_well, trace_attribute
from .ties.wavelets import ricker

__all__ = ["WellTie", "ricker", "tie_well", "trace_attribute"]

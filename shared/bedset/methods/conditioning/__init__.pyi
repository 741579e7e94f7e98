from .bad_hole import flag_bad_hole
from .despiking import despike
from .normalisation import normalise
from .resampling import resample
from .splicing import splice

__all__ = ["despike", "flag_bad_hole", "normalise", "resample", "splice"]

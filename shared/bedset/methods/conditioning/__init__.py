"""Preparing logs: a file a step, from ``splicing`` runs to ``depth_matching`` core.

``despiking``, ``bad_hole`` and ``charts`` clean a log, ``shifting``, ``resampling`` and
``blocking`` change its depths, and ``normalisation`` and ``trends`` its level. ``prediction`` fills
its gaps, and ``formulas`` add curves. ``run_conflicts`` and ``shared_holes`` find repeated data.
"""

import lazy_loader

# The public names are in __init__.pyi. Each is imported when first used, so servers start quickly.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

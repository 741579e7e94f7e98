"""Surfaces through well values, and flow between wells.

``zones`` measures each well. ``kriging`` with its ``variograms``, or ``trend_surfaces``, fit a
surface, and ``gridding`` lays it on a mesh. ``shales`` and ``flow`` model a section, and
``proximity`` the distance to a field's edge.
"""

import lazy_loader

# The public names are in __init__.pyi. Each is imported when first used, so servers start quickly.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

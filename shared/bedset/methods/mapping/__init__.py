"""Surfaces through well values, horizons in depth, and flow between wells.

``wells`` finds what each well can say of a zone. ``surfaces`` kriges such values or fits trends to
them, and ``depth`` ties horizons to them. ``shales`` and ``flow`` model a section, and
``proximity`` the distance to a field's edge.
"""

import lazy_loader

# The public names are in __init__.pyi. Each is imported when first used, so servers start quickly.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

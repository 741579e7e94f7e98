"""Carrying tops and matching beds between wells.

Each well's ``signatures`` go through ``warping`` with its neighbours' in a ``network``, and
``reconciling`` finds the depths on which all agree; ``carrying`` does that in order.
``bed_alignment`` matches two columns of ``beds`` instead.
"""

import lazy_loader

# The public names are in __init__.pyi. Each is imported when first used, so servers start quickly.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

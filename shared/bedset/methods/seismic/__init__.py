"""Well ties, attributes, inversion and the prediction of a log from seismic.

``ties`` places a well in the seismic, ``attributes`` and ``structure`` describe the traces,
``inversion`` turns them into impedance, and ``prediction`` learns a log from them all.
``on_traces`` and ``on_sections`` offer the parts to a notebook.
"""

import lazy_loader

# The public names are in __init__.pyi. Each is imported when first used, so servers start quickly.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

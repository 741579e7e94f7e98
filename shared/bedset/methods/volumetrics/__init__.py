"""Rock, pore and hydrocarbon volumes in place, with their range.

``trap`` lays a mesh on a reservoir's surfaces, and finds where it spills. ``rock`` samples the
wells between them, and ``fluids`` finds the contacts and fits saturation against height. ``model``
joins these, ``tally`` adds the volumes up, and ``ranges`` simulates what is in doubt.
"""

import lazy_loader

# The public names are in __init__.pyi. Each is imported when first used, so servers start quickly.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

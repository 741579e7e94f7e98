"""Shale volume, porosity, saturation and permeability by zone and facies, and their totals.

``evaluation`` interprets wells and ``summary`` totals one; ``on_wells`` offers both to a notebook.
The rooms below them, from the first:

- ``equations``: Archie and the other textbook equations
- ``screening``: the input logs, less casing, mud, flat readings and bad hole
- ``lithology``: the rock, and its clean and shale lines, from the logs
- ``parameters``: the user's methods and values, and where each holds
- ``interpretation``: the chain from logs to pay
- ``picks``: what stands in for a value that the user does not give, such as Rw
- ``calibration``, ``totals`` and ``uncertainty``: fits to core, net pay, and its range
"""

import lazy_loader

# The public names are in __init__.pyi. Each is imported when first used, so servers start quickly.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

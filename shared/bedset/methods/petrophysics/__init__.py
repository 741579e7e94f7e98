"""Shale volume, porosity, saturation and permeability by zone and facies, and their totals.

``evaluation`` interprets wells and ``summary`` totals one. The rooms below them, from the first:

- ``equations``: Archie and the other textbook equations
- ``screening``: the input logs, less casing, mud, flat readings and bad hole
- ``lithology``: the rock, and its clean and shale lines, from the logs
- ``parameters``: the user's methods and values, and where each holds
- ``interpretation``: the chain from logs to pay
- ``picks``: what stands in for a value that the user does not give, such as Rw
- ``calibration``, ``totals`` and ``uncertainty``: fits to core, net pay, and its range
"""

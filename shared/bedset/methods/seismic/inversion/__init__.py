"""Model-based inversion of post-stack seismic for acoustic impedance.

``fitting`` takes from the wells one ``wavelet``, a ``low_frequency`` model along the structure, and
the ``spectra`` of what those leave unexplained. ``solver`` turns them into one operator.
"""

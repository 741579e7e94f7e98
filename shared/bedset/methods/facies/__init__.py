"""Classifying and clustering rock from logs.

``features`` are what a method reads, ``classifiers`` and ``clustering`` the methods, ``validation``
their blind scores, and ``description`` tells of the facies found. ``training`` and
``electrofacies`` make a ``model``; ``on_wells`` and ``estimator`` offer that to a notebook.
"""

import lazy_loader

# The public names are in __init__.pyi. Each is imported when first used, so servers start quickly.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

"""Trace attributes, and the features that a regression makes of them."""

"""Keeps studies and their runs. It hosts ``bedset.study``, and calls the six as its caller."""

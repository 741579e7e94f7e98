"""DLIS and LIS files, through dlisio."""

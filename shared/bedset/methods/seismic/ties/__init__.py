"""Placing a well in the seismic: its time, its traces, its wavelet and its synthetic."""

"""Preparing logs: splicing, resampling, cleaning and normalising."""

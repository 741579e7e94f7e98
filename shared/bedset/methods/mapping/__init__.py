"""Surfaces through well values, and flow between wells."""

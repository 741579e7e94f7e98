"""Figures: plain functions from data to a matplotlib figure."""

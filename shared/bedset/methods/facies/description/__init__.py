"""Describing facies: their logs' statistics, and the order of their beds."""

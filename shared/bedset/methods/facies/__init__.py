"""Classifying and clustering rock from logs."""

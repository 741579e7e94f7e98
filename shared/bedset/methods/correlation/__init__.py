"""Carrying tops and matching beds between wells."""

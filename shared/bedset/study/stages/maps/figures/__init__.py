"""The figures of [maps]: plain functions from data to a matplotlib figure."""

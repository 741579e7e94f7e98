"""The figures of [petrophysics]: plain functions from data to a matplotlib figure."""

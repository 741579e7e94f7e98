"""The figures of [volumetrics]: plain functions from data to a matplotlib figure."""

"""The figures of [seismic]: plain functions from data to a matplotlib figure."""

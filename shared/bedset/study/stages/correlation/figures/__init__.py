"""The figures of [correlation]: plain functions from data to a matplotlib figure."""

"""The figures of [facies]: plain functions from data to a matplotlib figure."""

"""The range of the totals."""

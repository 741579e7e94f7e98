"""Answers for wells that a model did not see, and their scores."""

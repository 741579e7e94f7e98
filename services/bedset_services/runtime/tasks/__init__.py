"""A task, the basis of its results, and the threads, processes or cluster that run it."""

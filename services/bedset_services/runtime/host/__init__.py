"""What a server is given: its settings, its store, scratch space and metrics."""

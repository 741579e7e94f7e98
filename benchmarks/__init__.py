"""Each benchmark is a module with `measure(data) -> dict`, run by `make bench`."""

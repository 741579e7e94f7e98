"""Surfaces in depth, from horizons tied to the wells, and volumes converted by them."""

"""The rock between a reservoir's surfaces: in the wells, and between them."""

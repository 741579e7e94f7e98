"""[correlation]: tops for the wells that lack them."""

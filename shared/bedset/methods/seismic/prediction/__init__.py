"""Learning a log from the seismic at the wells, and predicting it between them."""

"""Well ties, attributes and the prediction of a log from seismic."""

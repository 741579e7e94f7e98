"""Each well's results, as a file and a picture."""

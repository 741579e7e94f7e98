"""Net thickness and mean properties, and how they hang on the cut-offs."""

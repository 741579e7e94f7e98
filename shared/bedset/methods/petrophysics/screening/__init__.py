"""The logs that the equations read, less what is not a reading of rock."""

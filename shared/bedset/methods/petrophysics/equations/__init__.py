"""The textbook equations, a file a subject: arrays in, arrays out."""

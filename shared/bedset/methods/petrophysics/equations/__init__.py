"""The textbook equations, such as Archie's in ``saturation``: arrays in, arrays out."""

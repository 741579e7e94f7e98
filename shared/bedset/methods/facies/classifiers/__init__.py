"""A file a method. ``classifier`` is what they have in common, and ``catalogue`` names them."""

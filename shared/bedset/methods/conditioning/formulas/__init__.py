"""Users' formulas for new curves. ``parsing`` reads them, and no text is ever run as Python."""

"""What a method reads of a well: its logs, and what is derived from them."""

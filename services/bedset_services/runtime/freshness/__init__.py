"""Whether a result still holds: the one rule, what a call has read, and what a read leaves out."""

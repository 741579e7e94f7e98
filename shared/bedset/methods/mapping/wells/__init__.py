"""What each well can say of a zone: a value, a bound, or nothing."""

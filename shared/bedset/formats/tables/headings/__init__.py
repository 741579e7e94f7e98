"""What a table's words mean: its headings, the roles of its columns, and its titles."""

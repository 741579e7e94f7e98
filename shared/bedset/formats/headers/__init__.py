"""What the items of a LAS, DLIS or LIS header say of a well."""

"""Object storage in an S3 bucket: the back end, its keys, and the repeating of failed requests."""

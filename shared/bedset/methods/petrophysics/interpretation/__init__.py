"""The chain from logs to pay, and what is picked from the logs on the way."""

"""The facies service."""

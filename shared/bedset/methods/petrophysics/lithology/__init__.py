"""What rock each sample is, from its logs, and what a facies' name adds to that."""

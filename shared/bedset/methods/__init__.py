"""The science: arrays and core types in, arrays and core types out."""

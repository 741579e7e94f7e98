"""Core types and plain data to protobuf messages and back, for clients and servers alike."""

"""What the six servers share: settings, access, calls, operations, tasks and metrics."""

"""Long work: its job and receipt, refreshing its inputs, its lease and its takeover."""

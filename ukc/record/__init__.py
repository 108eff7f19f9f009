"""The signed record, and the keys that sign and verify it."""

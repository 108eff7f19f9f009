"""The append-only store of everything issued."""

"""The kit for formula authors."""

"""The evaluator. It is pure: no clock, file or network."""

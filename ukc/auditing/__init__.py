"""Checks, years later, that nothing was changed or removed and that the sums were right."""

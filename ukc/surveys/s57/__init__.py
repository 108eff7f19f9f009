"""Electronic charts in S-57."""

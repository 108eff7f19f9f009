"""The squat formulas that ship with ukc, one plugin to a module."""

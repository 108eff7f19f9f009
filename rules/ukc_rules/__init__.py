"""The policies that ship with ukc, and the default set of formulas."""

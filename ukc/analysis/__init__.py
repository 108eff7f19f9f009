"""Tools to compare, test and understand formulas. None of them decides a transit."""

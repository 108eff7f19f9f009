"""Named quantities, their units, and how they are read and printed."""

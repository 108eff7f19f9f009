"""A fictional port, for `ukc init --port` and `ukc serve --demo`."""

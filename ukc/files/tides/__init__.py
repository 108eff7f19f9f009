"""From a tide or current file to a curve, with nothing guessed."""

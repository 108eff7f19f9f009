"""Changes a port's documents. What comes out is read, like any other, by the code that reads files."""

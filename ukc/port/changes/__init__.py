"""What differs between two states of a port, in sentences, and which of those changes must be confirmed."""

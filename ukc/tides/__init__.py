"""Water levels and currents, from files as agencies and people write them."""

"""Tides from harmonic constants: reading the constants, and predicting from them."""

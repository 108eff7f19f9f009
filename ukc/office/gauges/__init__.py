"""The port's live gauges: fetching, keeping and counting their readings."""

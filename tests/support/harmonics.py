"""Constants whose tide can be worked by hand: the sun's constituents have no node, so S2 is A cos(30 t - G)."""

import math

from support import edit, write

TABLE = "name,amplitude (m),Greenwich phase\nS2,2.0,330\nS4,0.1,0\n"
STATION = {
    "name": "Exemplar",
    "timezone": "Europe/London",
    "source": {"name": "Made up", "id": "1234567"},
    "datums": {"LAT": 0.7, "MLLW": 1.2, "MSL": 3.5},
    "chart_datum": "LAT",
    "type": "reference",
    "harmonic_constituents": [
        {"name": "S2", "amplitude": 2.0, "phase": 330},
        {"name": "S4", "amplitude": 0.1, "phase": 0},
    ],
}
HARCON = {
    "units": "feet",
    "HarmonicConstituents": [
        {"number": 1, "name": "S2", "amplitude": 6.5617, "phase_GMT": 330.0, "phase_local": 30.0, "speed": 30.0},
        {"number": 2, "name": "S4", "amplitude": 0.3281, "phase_GMT": 0.0, "phase_local": 120.0, "speed": 60.0},
    ],
}


def by_hand(seconds):
    hours = seconds / 3600 % 24
    return 2.8 + 2.0 * math.cos(math.radians(30 * hours - 330)) + 0.1 * math.cos(math.radians(60 * hours))


def with_constants(port, more=""):
    """The example port, with high water at about 11:00 and 23:00 UTC every day, and a steady current."""
    write(port / "constants.csv", TABLE)
    edit(
        port / "port.yaml", "Exemplar Bar: tide.csv", f"Exemplar Bar: {{file: constants.csv, mean_level: 2.8 m{more}}}"
    )
    edit(port / "port.yaml", "current: The Narrows", "current: 0.5 kn")
    return port

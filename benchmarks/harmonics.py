"""The time to predict a year at six-minute steps from 37 constants, over that to read the same year from CSV."""

from datetime import UTC, datetime

from measuring import START, in_turns, show

from ukc.model.curves import TideCurve
from ukc.plugins.catalogue import installed_catalogue
from ukc.tides.curve_files import read_tide
from ukc.tides.harmonics.constituents import CONSTITUENTS
from ukc.tides.options import TideOptions

YEAR = (START.timestamp(), START.timestamp() + 365 * 86400)
ROWS = (f"{name},{1.5 if name == 'M2' else 0.02},{index * 9}" for index, name in enumerate(CONSTITUENTS))
CONSTANTS = "\n".join(("name,amplitude (m),Greenwich phase", *ROWS)).encode()


def predicted() -> TideCurve:
    options = TideOptions.model_validate({"mean_level": "2 m"})
    return read_tide(CONSTANTS, "constants.csv", options, installed_catalogue()).curve.covering(*YEAR)


year = predicted()
lines = (
    f"{datetime.fromtimestamp(t, UTC):%Y-%m-%d %H:%M},{h:.3f}" for t, h in zip(year.times, year.values, strict=True)
)
TABLE = "\n".join(("time (UTC),predicted height (m CD)", *lines)).encode()
predicting, reading = in_turns(
    predicted, lambda: read_tide(TABLE, "tide.csv", TideOptions(), installed_catalogue()), rounds=5
)
show(f"predicting a year over reading it, which took {reading:.2f} s", predicting / reading, "at most 1")

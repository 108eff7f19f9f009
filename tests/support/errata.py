"""A made-up fault in ukc, and one in a plugin."""

from support import formula_source
from ukc.record.errata import ListedErratum

SENTENCE = "A made-up release approved transits in waves that it could not allow for."
IN_WAVES = ListedErratum(
    id="made-up",
    sentence=SENTENCE,
    affects=lambda record: any("wave_height" in leg for leg in record.transit["legs"]),
    results=["verdict"],
)
WAVES = {"wave_height": "1 m"}
"""With no wave factor in the policy, this refers her."""

# At 8 kn, in the 2.24 m that she has, version 1.0 gives 0.64 m and version 2.0 gives 2.00 m.
MINE = {"formulas": ["default", "mine"]}
TOO_LITTLE, RIGHT = formula_source("Squat(bow=speed**2 / 100)"), formula_source("Squat(bow=speed**2 / 32)")

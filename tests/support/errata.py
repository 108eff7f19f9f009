"""A made-up fault in ukc, and one in a plugin."""

from support import formula_source
from ukc.record.listed_erratum import ListedErratum

SENTENCE = "A made-up release approved transits over a survey that it could not allow for."
OVER_A_POOR_SURVEY = ListedErratum(
    id="made-up",
    sentence=SENTENCE,
    affects=lambda record: any(leg.get("catzoc") in ("U", "A1") for leg in record.transit["legs"]),
    results=["verdict"],
)
POOR_SURVEY = {"catzoc": "U"}
"""With no survey_u in the policy, this refers her."""

# At 8 kn, in the 2.24 m that she has, version 1.0 gives 0.64 m and version 2.0 gives 2.00 m.
MINE = {"formulas": ["default", "mine"]}
TOO_LITTLE, RIGHT = formula_source("Squat(bow=speed**2 / 100)"), formula_source("Squat(bow=speed**2 / 32)")

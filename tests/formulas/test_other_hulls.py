"""The default set on hulls far from the laden cargo ships that its formulas were fitted to."""

from pathlib import Path

import numpy as np
import pytest

import ukc
from support import ROOT, assess
from ukc.analysis.cases import Inputs, chosen_formulas
from ukc.engine.selection import Selection, guarded_field
from ukc.plugins.catalogue import installed_catalogue
from ukc.port.policies import default_formulas
from ukc.quantities import vocabulary as q

FROZEN = Path(__file__).parents[1] / "auditing" / "beamy-hulls"
POINTS = 4000
# Length, L/B, B/T and Cb, each from least to greatest.
HULLS = {
    "tug": ((20, 40), (2.2, 3.5), (2, 3.2), (0.45, 0.62)),
    "supply vessel": ((50, 95), (3.6, 5), (2.4, 4), (0.62, 0.78)),
    "ferry": ((40, 210), (4, 7.5), (3.4, 6), (0.5, 0.7)),
    "barge": ((40, 135), (3, 11), (3, 25), (0.82, 0.95)),
    "ship in ballast": ((100, 330), (5.3, 7), (4, 7), (0.62, 0.8)),
}


@pytest.mark.parametrize("channel", ["unrestricted", "restricted", "canal"])
@pytest.mark.parametrize("hull", HULLS)
def test_no_squat_is_absurd(hull, channel):
    """The yardstick is the open-water formula of ICORELS, which follows from theory for any slender hull."""
    rng = np.random.default_rng(1)
    lpp, slenderness, flatness, cb = (rng.uniform(*span, POINTS) for span in HULLS[hull])
    beam = lpp / slenderness
    draught = beam / flatness
    depth, froude = draught * rng.uniform(1.1, 6, POINTS), rng.uniform(0.05, 0.59, POINTS)
    case = {"lpp": lpp, "beam": beam, "draught": draught, "block_coefficient": cb, "channel": channel}
    case |= {"water_depth": depth, "speed": froude * np.sqrt(9.81 * depth)}
    case |= {} if channel == "unrestricted" else {"channel_width": beam * rng.uniform(8, 20, POINTS)}
    case |= {"trench_height": depth * rng.uniform(0.1, 0.6, POINTS)} if channel == "restricted" else {}
    formulas = chosen_formulas(default_formulas(), installed_catalogue())
    with np.errstate(all="ignore"):
        values = Inputs(formulas).values(case)
        field = guarded_field([Selection.of(formulas)], values, POINTS)
        usual = values[q.CRITICAL_SPEED_RATIO] < 0.8
    yardstick = 2.4 * cb * beam * draught / lpp * froude**2 / np.sqrt(1 - froude**2)
    assert not any(where[usual].any() for _, where in field.unusable) and not np.isnan(field.governing[usual]).any()
    assert (field.severest > 0.8 * yardstick)[usual].all()
    # Several times the yardstick must be a small part of her clearance, or else little in itself.
    excess, is_far_above = field.severest - yardstick, usual & (field.severest > 3 * yardstick)
    assert (excess < np.maximum(0.15 * (depth - draught), 0.35))[is_far_above].all()


def test_romisch_neither_governs_nor_guards_a_tug():
    found = ukc.assess(ROOT / "tests" / "faults" / "small-craft" / "tug.yaml")
    (romisch,) = (each for each in found.legs[0].squat.predictions if each.formula == "romisch")
    assert found.verdict == "approved" and romisch.value_m > 1.2 > found.legs[0].squat.value_m
    assert (romisch.eligible, romisch.severe_side_only, romisch.reasons) == (False, False, ["L/B 2.33 is below 5"])


@pytest.mark.parametrize(("lpp", "is_eligible"), [("85.5 m", True), ("85.4 m", False)])
def test_romisch_begins_at_five_beams(lpp, is_eligible):
    assert assess({"lpp": lpp}, policy={"formulas": "romisch"}).legs[0].squat.predictions[0].eligible == is_eligible


def test_the_tug_that_the_first_release_refused_is_corrected_and_the_coaster_is_not():
    audit = ukc.audit(FROZEN / "bundle.zip", trust=[FROZEN / "port.pem"])
    assert [(each.outcome, each.verdict, each.verdict_now, list(each.corrections)) for each in audit.entries] == [
        ("corrected", "refused", "approved", ["romisch-beamy-hulls"]),
        ("reproduced", "approved", "approved", []),
    ]

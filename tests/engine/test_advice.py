import pytest

import ukc
from support import EXAMPLE_PORT, KNOT, transit
from support.desk import CALL

USUAL_KNOTS = {"Outer Approach": 10, "The Bar": 8, "The Narrows": 7, "Town Reach": 5}


def advice(at, **changes):
    return ukc.assess(ukc.load_transit(CALL | changes, port=EXAMPLE_PORT / "port.yaml", departure=at)).alternatives


@pytest.mark.parametrize("clock", ["07:00", "07:45", "08:20", "11:40", "11:50", "12:00", "12:10"])
def test_no_advised_speed_is_above_the_usual_or_below_three_knots(clock):
    speeds = advice(f"2027-01-15T{clock}Z").speeds
    assert [each for each in speeds if not 2.99 <= each.speed_m_s / KNOT <= USUAL_KNOTS[each.name] + 1e-6] == []


def test_a_ship_that_dawdles_is_told_to_make_up_to_the_usual_speed():
    (faster,) = (
        e for e in advice("2027-01-15T11:20Z", speeds={"Outer Approach": "3.5 kn"}).speeds if "Outer" in e.name
    )
    assert 3.5 < faster.speed_m_s / KNOT <= 10


def test_no_ship_is_told_to_lighten_to_under_half_her_draught():
    found = [ukc.assess(transit(leg={"depth": each})).alternatives.draught_m for each in ("8 m", "4.5 m")]
    assert 6 < found[0] < 7.7 and found[1] is None

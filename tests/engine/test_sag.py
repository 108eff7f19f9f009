"""A midships draught. The ship is 118 m by 17.1 m, in 10 m of water."""

import pytest

import ukc
from support import SHIP, assess, problems, transit, write

SAGGED = {"forward": "7.4 m", "midships": "7.8 m", "aft": "7.6 m"}
STATIC = [{"id": "static", "quantity": "static_ukc", "at_least": "2 m"}]


def on_the_leg(draught, ship=None, **changes):
    return assess({"draught": draught} | (ship or {}), **changes).legs[0]


def limits(assessment):
    return {each.quantity: (each.at_least, each.at_most) for each in assessment.conditions}


@pytest.mark.parametrize("word", ["midships", "Mid", "Amidships", "MIDSHIP"])
@pytest.mark.parametrize(("midships", "clearance"), [("7.8 m", 2.2), ("7.55 m", 2.4), ("7.2 m", 2.4)])
def test_the_deepest_of_the_three_counts(word, midships, clearance):
    assert on_the_leg({"Fwd": "7.4 m", word: midships, "Aft": "7.6 m"}).static_ukc_m == pytest.approx(clearance)


def test_a_sagged_ship_has_the_clearance_of_one_that_is_as_deep_all_along():
    ship = {"gm": "1 m", "kg": "7 m", "windage_area": "900 m2"}
    leg = {"water_density": "1.000 t/m3", "wind_speed": "20 kn", "bend_radius": "900 m"}
    sagged = on_the_leg({"forward": "7.5 m", "midships": "7.8 m", "aft": "7.5 m"}, ship, leg=leg)
    assert sagged.static_ukc_m == pytest.approx(10 - 7.8 * 1.025)
    assert sagged.net_ukc_m == pytest.approx(on_the_leg("7.8 m", ship, leg=leg).net_ukc_m)


def test_she_squats_as_at_her_midships_draught():
    # Blockage 0.98 x 17.1 x 7.8 / 1230 = 0.10627, so K = 5.74 x 0.10627^0.76 = 1.0447; 1.0447 x 0.667 x 8^2 / 100.
    leg = on_the_leg(SAGGED, policy={"formulas": ["barrass-2004"]})
    assert leg.static_ukc_m - leg.dynamic_ukc_m == pytest.approx(0.446, abs=0.001)


@pytest.mark.parametrize("fullness", [{}, {"block_coefficient": None, "displacement": "10500 t"}])
def test_a_hog_earns_nothing_and_a_sag_costs_clearance(fullness):
    ends = {"forward": "7.0 m", "aft": "7.8 m"}
    straight = on_the_leg(ends, fullness).net_ukc_m
    assert on_the_leg(ends | {"midships": "7.0 m"}, fullness).net_ukc_m == straight
    assert on_the_leg(ends | {"midships": "7.7 m"}, fullness).net_ukc_m < straight


def test_a_displacement_may_have_been_worked_out_at_her_midships_draught():
    # 0.667 x 118 x 17.1 x 7.8 x 1.025 = 10,760 t, which at 7.5 m would be a block coefficient of 0.694.
    assert on_the_leg(SAGGED, {"displacement": "10760 t"}).static_ukc_m == pytest.approx(2.2)


@pytest.mark.parametrize(
    ("quantity", "value"),
    [("draught", 7.8), ("salt_water_draught", 7.8), ("forward_draught", 7.4), ("trim", 0.2), ("sag", 0.3)],
)
def test_what_a_rule_reads(quantity, value):
    rules = [{"id": "limit", "quantity": quantity, "at_most": "9 m"}]
    assert on_the_leg(SAGGED, rules=rules).rules[0].actual == pytest.approx(value)


def test_a_slipped_decimal_point_is_not_taken_for_a_hog():
    (problem,) = problems(on_the_leg, SAGGED | {"midships": "0.78 m"})
    assert problem.field == "ship.draught.midships"


def test_the_deepest_approved_draught_is_midships():
    plan = ukc.load_transit(transit({"draught": SAGGED}, rules=STATIC))
    assert ukc.max_draught(plan).draught_m == 8.0
    loaded = plan.transit.ship.at_draught(8.0).draught
    assert (loaded.forward, loaded.midships, loaded.aft) == pytest.approx((7.6, 8.0, 7.8))


def test_she_is_taller_when_her_sag_has_gone():
    write("ship.json", SHIP | {"draught": SAGGED, "air_draught": "30 m"})
    call = transit() | {"ship": {"file": "ship.json", "draught": {"forward": "7.4 m", "aft": "7.6 m"}}}
    assert ukc.load_transit(call).transit.ship.air_draught == pytest.approx(30.3)


@pytest.mark.parametrize(("midships", "most", "deepest"), [(None, 7.5, 7.6), ("7.2 m", 7.5, 7.6), ("7.8 m", 7.8, 7.8)])
def test_every_approval_limits_her_draught_midships(midships, most, deepest):
    found = limits(assess({"draught": SAGGED | {"midships": midships}}, rules=STATIC))
    assert (found["midships_draught"], found["draught"][1]) == ((None, most), deepest)


def test_a_rule_on_sag_is_printed():
    approval = assess(rules=[*STATIC, {"id": "sag", "quantity": "sag", "at_most": "0.2 m"}])
    assert limits(approval)["sag"] == (None, 0.2)
    assert "Midships she draws at most 7.76 m, and at most 0.20 m more than the mean of forward and aft." in [
        each.text for each in approval.conditions
    ]


def test_the_record_and_the_report_hold_it_and_replay():
    clearance = ukc.clear(transit({"draught": SAGGED}), "out", pdf=False)
    assert "7.40 m forward, 7.80 m midships, 7.60 m aft" in clearance.files[0].read_text(encoding="utf-8")
    (entry,) = ukc.audit(clearance.files[0]).entries
    assert (entry.outcome, entry.draught_m) == ("reproduced", 7.8)

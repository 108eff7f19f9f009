"""Each allowance against a calculation by hand. The ship displaces 118 x 17.1 x 7.76 x 0.667 x 1.025 = 10,705.1 t."""

import pytest

from support import NET_RULE, assess, on_tide, series

STABILITY = {"gm": "0.9 m", "kg": "6.3 m", "windage_area": "1000 m2"}
FRESH = {"water_density": "1.000 t/m3"}


def line(name, ship=None, leg=None, allowances=None, **others):
    found = assess(ship, leg, policy={"allowances": allowances or {}}, **others)
    return next(each.value_m for each in found.legs[0].allowances if each.name == name)


@pytest.mark.parametrize(
    ("name", "ship", "leg", "metres"),
    [
        ("density", {"tpc": "17 t/cm"}, FRESH, 0.157428),  # 10705.1 / (4 x 17) mm
        ("density", {"tpc": "17 t/cm"}, {"water_density": "1.015 t/m3"}, 0.062971),  # 10/25 of that
        ("density", {"waterplane_coefficient": 0.8}, FRESH, 0.161748),  # 7.76 x 0.667/0.8 x 0.025
        ("density", {}, FRESH, 0.194),  # 7.76 x 0.025
        ("density", {}, {"water_density": "1.030 t/m3"}, 0),
        ("density", FRESH, {"water_density": "1.025 t/m3"}, 0),
        ("density", {"tpc": "17 t/cm"}, {"water_density": "1.030 t/m3"}, 0),
        ("density", FRESH | {"waterplane_coefficient": 0.8}, {"water_density": "1.025 t/m3"}, -0.157802),
        ("list", {"list": "2 deg"}, {}, 0.298391),  # 8.55 x sin 2°
        ("list", {"list": "-2 deg", "bilge_factor": 0.78}, {}, 0.232745),
        # tan φ = 1.5 x (6.3 - 3.88) x 4.11556² / (9.80665 x 600 x 0.9) = 0.0116105
        ("heel_in_turn", STABILITY, {"bend_radius": "600 m"}, 0.099263),
        ("heel_in_turn", STABILITY, {"bend_radius": "600 m", "current": "-2 kn"}, 0.099263),
        ("heel_in_turn", STABILITY, {"bend_radius": "600 m", "current": "2 kn"}, 0.155083),  # at 10 kn
        ("heel_in_turn", STABILITY | {"kb": "4.3 m", "turning_heel_factor": 2}, {"bend_radius": "600 m"}, 0.109378),
        ("heel_in_turn", {}, {"bend_radius": "straight"}, 0),
        # tan φ = 0.625 x 1.3 x 1000 x 20² x (3.88 + 4.23729) / (10705100 x 9.80665 x 0.9) = 0.0279216
        ("heel_in_wind", STABILITY, {"wind_speed": "20 m/s"}, 0.238637),
        ("heel_in_wind", STABILITY | {"wind_coefficient": 0.65}, {"wind_speed": "20 m/s"}, 0.119353),
        ("heel_in_wind", STABILITY, {"wind_speed": "1 m/s"}, 0.000597),
        ("heel_in_wind", {}, {"wind_speed": "0 kn"}, 0),
        ("survey", {}, {"catzoc": "A1"}, 0.6),
        ("survey", {}, {"catzoc": "A2"}, 1.2),
        ("survey", {}, {"catzoc": "B"}, 1.2),
        ("survey", {}, {"catzoc": "C"}, 2.5),
        ("survey", {}, {"catzoc": "A1", "depth": "-2 m", "water_level": "13 m"}, 0.52),
        ("waves", {}, {"sheltered": True}, 0),
    ],
)
def test_each_allowance(name, ship, leg, metres):
    assert line(name, ship, leg) == pytest.approx(metres, abs=3e-6)


def test_allowances_that_a_policy_sets():
    assert line("waves", leg={"wave_height": "1.2 m"}, allowances={"wave_factor": 0.5}) == pytest.approx(0.6)
    assert line("waves", leg={"wave_height": "1 m"}, allowances={"wave_factor": 0.5}) == pytest.approx(0.5)
    assert line("survey", leg={"catzoc": "D"}, allowances={"survey_d": "1.5 m"}) == 1.5
    for on_leg, metres in (("0.1 m", 0.2), ("0.3 m", 0.3)):
        assert line("siltation", leg={"allowances": {"siltation": on_leg}}, allowances={"siltation": "0.2 m"}) == metres


def test_the_worse_of_the_transits_weather_and_the_legs_counts():
    found = [
        line("waves", leg={"wave_height": on_leg}, allowances={"wave_factor": 1}, weather={"wave_height": "0.6 m"})
        for on_leg in ("0.2 m", "0.9 m")
    ]
    assert found == [0.6, 0.9]


def test_what_is_not_assessed_is_never_shown_as_zero():
    found = assess()
    assert found.verdict == "approved"
    assert [each.value_m for each in found.legs[0].allowances] == [None] * 9


@pytest.mark.parametrize(
    ("ship", "leg", "allowances"),
    [
        ({}, {"catzoc": "U"}, {"survey_d": "1 m"}),
        ({}, {}, {"wave_factor": 0.5}),
        *(
            ({}, {}, {"require": name})
            for name in ("density", "list", "heel_in_turn", "heel_in_wind", "waves", "survey")
        ),
        *(({}, {}, {"require": name}) for name in ("siltation", "tide_prediction", "draught_reading")),
    ],
)
def test_a_known_hazard_or_required_allowance_that_cannot_be_assessed_refers(ship, leg, allowances):
    assert assess(ship, leg, policy={"allowances": allowances}).verdict == "referred"


def test_the_whole_budget():
    ship = STABILITY | {"draught": {"forward": "7.56 m", "aft": "7.96 m"}, "list": "2 deg"}
    leg = {"water_level": "1.5 m", "catzoc": "A1", "wave_height": "0.4 m", "wind_speed": "20 m/s"}
    leg |= FRESH | {"bend_radius": "600 m", "channel": "unrestricted"}
    fixed = {"wave_factor": 0.5, "siltation": "0.1 m", "tide_prediction": "0.05 m", "draught_reading": "0.02 m"}
    (found,) = assess(ship, leg, policy={"allowances": fixed, "formulas": ["norrbin"]}).legs
    assert found.static_ukc_m == pytest.approx(11.5 - 8.154)
    assert found.squat.value_m == pytest.approx(0.667 / 15 * 17.1 / 118 * 7.954 / 11.5 * 64)  # with the mean draught
    heel = 0.298391 + 0.095285 + 0.241486  # as above, at a mean draught of 7.954 m
    assert found.dynamic_ukc_m == pytest.approx(3.346 - 0.285245 - heel, abs=1e-5)
    assert found.net_ukc_m == pytest.approx(found.dynamic_ukc_m - 0.2 - 0.6 - 0.17)


def under_bridge(air_draught, ship=None, **leg):
    bridge = {"name": "Old Bridge", "clearance": "30 m", "reference_level": "4 m"}
    return assess({"air_draught": air_draught, **(ship or {})}, {"overhead": bridge, **leg})


def test_overhead_clearance_is_judged_at_the_highest_water():
    tide = on_tide(series("tide.csv", [0, 0.5, 1, 1.5, 2, 2.5, 2.9, 3, 2.9, 2.5]), distance="16 NM")
    assert under_bridge("30 m", **tide).legs[0].overhead_clearance_m == pytest.approx(1.0)
    verdicts = [under_bridge(height, **tide).verdict for height in ("29 m", "29.01 m", "30.99 m", "31 m", None)]
    assert verdicts == ["approved", "referred", "referred", "refused", "referred"]  # with no rule, she needs 2 m
    assert under_bridge("31 m", **tide).legs[0].makes_contact


def test_she_stands_taller_in_denser_water_but_gets_no_credit_for_sinking():
    rises = under_bridge("30 m", FRESH, water_density="1.025 t/m3")
    assert rises.legs[0].overhead_clearance_m == pytest.approx(4 - 7.76 * 25 / 1025)
    assert under_bridge("30 m", **FRESH).legs[0].overhead_clearance_m == pytest.approx(4)


def test_the_boundary_layer_is_for_rules_and_is_noted_when_it_reaches_the_bottom():
    rule = {"id": "layer", "quantity": "dynamic_ukc", "at_least": "boundary_layer_thickness"}
    shallow = assess(leg={"depth": "9 m"}, rules=[rule])
    assert shallow.legs[0].rules[0].required == pytest.approx(0.16 * 118 / (4.11556 * 118 / 1.039e-6) ** (1 / 7))
    assert shallow.verdict == "refused" and "boundary layer" in shallow.notes[0]
    assert assess(rules=[rule]).notes == []


def test_a_swell_is_never_stated_and_then_ignored():
    for waves, swell, metres in (("0 m", "2 m", 1.0), ("1 m", "0.4 m", 0.5)):
        assert (
            line("waves", leg={"wave_height": waves, "swell_height": swell}, allowances={"wave_factor": 0.5}) == metres
        )
    on_swell = {"id": "swell", "quantity": "static_ukc", "at_least": "swell"}
    for leg in ({"swell_height": "2 m"}, {"swell_height": "2 m", "wave_height": "0 m"}):
        stacks = ([NET_RULE], [NET_RULE, on_swell | {"advisory": True}], [on_swell])
        assert [assess(leg=leg, rules=rules).verdict for rules in stacks] == ["referred", "referred", "approved"]
    leg, factor = {"wave_height": "0 m", "swell_height": "2 m"}, {"allowances": {"wave_factor": 1}}
    assert assess(leg=leg, rules=[on_swell], policy=factor).verdict == "refused"

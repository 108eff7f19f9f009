import itertools
from math import inf

import pytest

from support import KNOT, REFERENCE, assess, read_csv
from support.by_hand import greatest_squats

EVERY_FORMULA = {"formulas": ["default", "helmore-2005", "icorels-full-form"]}


def squat(ship=None, leg=None, policy=EVERY_FORMULA):
    return assess(ship, leg, policy=policy).legs[0].squat


def predictions(ship=None, leg=None):
    return {each.formula: each for each in squat(ship, leg).predictions}


def hull(L, B, T, Cb, **others):
    return {"lpp": f"{L} m", "beam": f"{B} m", "draught": f"{T} m", "block_coefficient": Cb, **others}


def waterway(h, knots, W=inf, n=0, hT=0):
    channel = {"type": "canal", "width": f"{W} m", "bank_slope": n}
    channel |= {} if hT == inf else {"type": "restricted", "trench_height": f"{hT} m"}
    return {"depth": f"{h} m", "speed": f"{knots} kn", "channel": "unrestricted" if inf == W else channel}


def test_hoque_and_mahmuds_tables():
    rows = read_csv(REFERENCE / "hoque-squat.csv")
    assert len(rows) == 255
    for (knots, cb), alike in itertools.groupby(
        sorted(rows, key=(key := lambda row: (row["speed_kn"], row["block_coefficient"]))), key
    ):
        found = predictions(hull(320, 55, 13.5, cb), waterway(16, knots))
        for row in alike:
            printed = 0.240 if row["note"] else float(row["bow_squat_m"])
            assert abs(found[row["formula"]].bow_m - printed) <= 0.003 + 0.002 * printed, row


@pytest.mark.parametrize(
    ("formula", "metres", "why_not"),
    [
        ("barrass-blockage", 0.40842, None),
        ("barrass-2004", 0.4442, None),
        ("huuska-guliev", 0.52909, "L/T 15.2 is below 16.1"),
        ("icorels", 0.34186, "for unrestricted channels only, not canal"),
        ("millward-1990", 0.29301, "for unrestricted channels only, not canal"),
        ("soukhomel-zass", 0.4598, "for unrestricted channels only, not canal"),
    ],
)
def test_serban_and_panaitescus_ship(formula, metres, why_not):
    found = predictions()[formula]
    assert found.value_m == pytest.approx(metres, abs=0.0001)
    assert found.eligible == (why_not is None)
    assert why_not in (found.reasons or [None])


def test_barrass_river_governs_serbans_ship():
    found = squat(policy=None)
    assert (found.governing, found.value_m) == ("barrass-river", pytest.approx(0.447, abs=0.0005))
    assert len(found.predictions) == 16


@pytest.mark.parametrize(
    ("depth_ratio", "width_ratio", "barrass", "helmore"),
    [(1.25, 3.55, 1.752, 1.767), (1.10, 5.60, 1.374, 1.382), (1.15, 7.25, 1.120, 1.142), (1.2, 6.098, 1.220, 1.221)],
)
def test_barrass_and_helmore_k(depth_ratio, width_ratio, barrass, helmore):
    found = predictions(hull(200, 30, 10, 0.8), waterway(10 * depth_ratio, 5, 30 * width_ratio, hT=inf))
    per_k = 0.8 * 25 / 100
    assert found["barrass-river"].value_m / per_k == pytest.approx(barrass, abs=0.0006)
    assert found["helmore-2005"].value_m / per_k == pytest.approx(helmore, abs=0.0006)
    assert found["barrass-river"].eligible and found["helmore-2005"].eligible


@pytest.mark.parametrize(
    ("cb", "h", "W", "knots", "metres", "place"),
    [(0.575, 12.5, 106.5, 6, 0.36, "stern"), (0.7, 11, 168, 5, 0.24, "all along")],
)
def test_barrass_river_examples(cb, h, W, knots, metres, place):
    found = predictions(hull(200, 30, 10, cb), waterway(h, knots, W, hT=inf))["barrass-river"]
    assert (found.value_m, found.place) == (pytest.approx(metres, abs=0.005), place)


def test_the_governing_squat_is_never_below_a_tank_measurement():
    for row in read_csv(REFERENCE / "kcs-measured.csv"):
        leg = waterway(row["water_depth_m"], float(row["speed_m_s"]) / KNOT, row["canal_width_m"], hT=inf)
        measured = max(float(row["bow_squat_m"]), float(row["stern_squat_m"]))
        assert squat(hull(230, 32.2, 10.8, 0.651), leg, policy=None).value_m >= measured


@pytest.mark.parametrize("ship", [(118, 17.1, 7.76, 0.667), (230, 48, 11, 0.82), (260, 32, 11.5, 0.72)])
@pytest.mark.parametrize("depth_ratio", [1.15, 1.6])
@pytest.mark.parametrize("section", [(inf, 0, 0), (170, 2, inf), (200, 3, 6), (150, 0, 1.5), (160, 1, 9.5)])
def test_every_formula_agrees_with_its_equation_worked_separately(ship, depth_ratio, section):
    h = ship[2] * depth_ratio
    found = predictions(hull(*ship), waterway(h, 7, *section))
    for formula, metres in greatest_squats(*ship, h, 7, *section).items():
        assert found[formula].value_m == pytest.approx(metres, rel=1e-9), formula


def test_ankudinov_takes_the_worst_of_fittings_that_are_not_given():
    bare = hull(230, 32, 11, 0.62, propellers=None, bulbous_bow=None, transom_stern=None)
    found = predictions(bare, waterway(14, 9))["ankudinov"]
    every = [
        greatest_squats(230, 32, 11, 0.62, 14, 9, twin=twin, bulb=bulb, transom=transom)["ankudinov"]
        for twin, bulb, transom in itertools.product((False, True), repeat=3)
    ]
    assert found.value_m == pytest.approx(max(every))
    assert "worst case" in found.note


@pytest.mark.parametrize("section", [(inf, 0, 0), (170, 2, inf), (200, 3, 6)])
def test_every_formula_gives_zero_at_rest(section):
    found = predictions(leg=waterway(10, 0, *section))
    assert [each.value_m for each in found.values()] == [0] * 18


@pytest.mark.parametrize(
    ("cb", "draught", "place"),
    [
        (0.8, "7.76 m", "bow"),
        (0.6, "7.76 m", "stern"),
        (0.8, {"forward": "7.5 m", "aft": "8 m"}, "stern"),
        (0.6, {"forward": "8 m", "aft": "7.5 m"}, "bow"),
    ],
)
def test_barrass_squats_at_the_deeper_or_fuller_end(cb, draught, place):
    assert predictions({"block_coefficient": cb, "draught": draught})["barrass-2004"].place == place


def test_other_places_along_the_hull():
    found = predictions({"block_coefficient": 0.8}, waterway(10, 8))
    assert found["barrass-2004"].stern_m == pytest.approx(0.512 * (1 - 40 * 0.1**2))
    assert found["hooft"].mean_m / found["hooft"].bow_m == pytest.approx(1.46 / 1.96)
    assert predictions()["soukhomel-zass"].mean_m == pytest.approx(0.3678, abs=0.0001)


def test_limits_are_inclusive_and_every_broken_one_is_named():
    def barrass(h):
        return predictions(hull(200, 30, 10, 0.7), waterway(h, 6))["barrass-2004"]

    assert [barrass(h).eligible for h in (10.999, 11, 14, 14.001)] == [False, True, True, False]
    assert barrass(10.999).reasons == ["h/T 1.0999 is below 1.1"]
    assert (barrass(10.999).severe_side_only, barrass(14.001).severe_side_only) == (True, False)
    assert predictions(hull(200, 30, 10, 0.9), waterway(15, 6))["barrass-2004"].reasons == [
        "Cb 0.9 is above 0.85",
        "h/T 1.5 is above 1.4",
    ]


def test_a_limit_for_one_type_of_channel_leaves_the_others_alone():
    ship = hull(180, 28, 10, 0.7)
    assert predictions(ship, waterway(13, 6, 200, hT=inf))["huuska-guliev"].eligible
    assert predictions(ship, waterway(13, 6, 200, hT=12))["huuska-guliev"].reasons == ["hT/h 0.923 is above 0.81"]

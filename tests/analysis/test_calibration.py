"""ukc calibrate, on made-up measurements whose true ratios are known."""

import hashlib
from statistics import NormalDist

import numpy as np
import pytest
import yaml

import ukc
from support import NET_RULE, REFERENCE, assess, formula_source, problems, transit, write

HEADER = "transit,lpp_m,beam_m,draught_m,cb,water_depth_m,speed_kn,squat_m\n"
AT_SEA = {"channel": "unrestricted"}


@pytest.fixture(autouse=True)
def with_a_plain_formula(install):
    install("mine", formula_source("Squat(bow=speed**2 / 100)", declared="envelope=[Limit('speed', at_most=8)]"))


def measurements(ratios, header=HEADER):
    """A list of ratios for each transit, at 6, 7, 8 kn and so on."""
    rows = (
        f"T{number},118,17.1,{7 + number % 2},0.667,{10 + number % 3},{knots},{ratio * knots**2 / 100:.9f}\n"
        for number, each in enumerate(ratios)
        for knots, ratio in enumerate(each, 6)
    )
    return write("measured.csv", header + "".join(rows))


def test_it_takes_the_worst_ratio_of_each_transit_and_the_largest_of_those():
    file = measurements([[0.5, 0.6, 0.55]] * 58 + [[0.2, 0.7012, 0.3]])
    study = ukc.calibrate(file, "mine")
    assert (study.factor, len(study.rows), study.rows[0]["transit"]) == (0.71, 59, "T58")
    assert study.confidence == pytest.approx(0.9515, abs=0.0001)
    calibration = study.entry["calibration"]
    assert calibration["data"] == f"sha256:{hashlib.sha256(file.read_bytes()).hexdigest()}"
    assert calibration["ranges"]["speed"] == {"at_least": "6 kn", "at_most": "8 kn"}
    assert calibration["ranges"]["depth_draught_ratio"] == {"at_least": 1.25, "at_most": 1.715}


@pytest.mark.parametrize(("transits", "percent"), [(1, 5), (10, 40), (58, 94)])
def test_with_fewer_transits_it_says_what_confidence_there_is_and_proposes_nothing_below_1(transits, percent):
    study = ukc.calibrate(measurements([[0.5] * 8] * transits), "mine")
    assert study.factor == 1 and f"with {percent}% confidence" in study.notes[0]


def test_a_formula_that_is_too_low_gets_its_factor_from_any_number():
    assert ukc.calibrate(measurements([[1.2, 1.303]]), "mine").factor == 1.31


def test_units_can_stand_in_a_row_under_the_headings():
    rows = "transit,lpp,beam,draught,cb,water depth,speed{},squat\n"
    rows += ",[m],[m],[m],[-],[m],[kn],(cm)\nA,118,17,7,0.6,10,6,54\n"
    assert ukc.calibrate(write("measured.csv", rows.format("")), "mine").rows[0]["ratio"] == pytest.approx(1.5)
    (problem,) = problems(ukc.calibrate, write("measured.csv", rows.format(" (m/s)")), "mine")
    assert problem.line == 2 and "has another unit than the 'kn' below it" in problem.cause


def test_rows_that_do_not_name_their_transit_never_give_a_factor_below_1():
    rows = "".join(f"118,17.1,{7 + number / 100},0.667,10,8,0.3\n" for number in range(80))
    study = ukc.calibrate(write("bare.csv", HEADER.removeprefix("transit,") + rows), "mine")
    assert study.factor == 1 and "no column 'transit'" in study.notes[1]


def test_points_outside_the_envelope_neither_count_nor_widen_the_ranges():
    file = measurements([[0.5]] * 58)
    write(file, file.read_text() + "Fast,118,17.1,7,0.667,10,16,0.5\n")
    study = ukc.calibrate(file, "mine")
    assert (study.factor, study.entry["calibration"]["ranges"]["speed"]["at_most"]) == (1, "6 kn")
    assert "1 measurement cannot count" in " ".join(study.notes)


@pytest.mark.parametrize(("transits", "squat", "factor"), [(59, 0.48, 0.75), (59, 0.1, 0.5), (58, 0.1, 1)])
def test_a_ship_that_would_be_judged_at_the_edge_can_raise_the_factor_but_vouches_for_nothing(
    install, transits, squat, factor
):
    limit = "envelope=[Limit('beam_draught_ratio', at_most=2.5)]"
    install("light", formula_source("Squat(bow=speed**2 / 100)", "light", declared=limit))
    file = measurements([[0.5]] * transits)
    write(file, file.read_text() + f"Light,118,17.1,6,0.667,10,8,{squat}\n")
    study = ukc.calibrate(file, "light")
    assert (study.factor, study.entry["calibration"]["transits"]) == (factor, transits)
    assert study.entry["calibration"]["ranges"]["speed"]["at_most"] == "6 kn"
    assert ("The worst ratio is from line 61" in " ".join(study.notes)) == (factor == 0.75)


def test_by_simulation_it_covers_95_percent_of_transits_95_times_in_100():
    """Points of one transit share most of their error, which is why counting points would overstate the confidence."""
    rng, trials, covered = np.random.default_rng(59), 200, 0
    worst_of_a_transit = (rng.normal(0, 0.2, (400_000, 1)) + rng.normal(0, 0.05, (400_000, 2))).max(axis=1)
    needed = 0.6 * np.exp(np.quantile(worst_of_a_transit, 0.95))
    for _ in range(trials):
        ratios = 0.6 * np.exp(rng.normal(0, 0.2, (59, 1)) + rng.normal(0, 0.05, (59, 2)))
        covered += ukc.calibrate(measurements(ratios), "mine").factor >= needed
    assert 0.95 - NormalDist().inv_cdf(0.99) * (0.95 * 0.05 / trials) ** 0.5 < covered / trials < 1


def test_the_printed_entry_goes_into_a_policy_and_the_report_names_it(run):
    result = run("calibrate", measurements([[0.5, 0.6, 0.7]] * 59), "--formula", "mine", "--plot", "ratios.png")
    entry = yaml.safe_load(result.out[result.out.index("formulas:") :])
    assert entry == {"formulas": [run("calibrate", "measured.csv", "--formula", "mine", "--json").json["entry"]]}
    clearance = ukc.clear(transit(leg=AT_SEA, policy=entry), "out", pdf=False)
    squat = clearance.assessment.legs[0].squat
    assert (squat.factor, squat.value_m) == (0.7, pytest.approx(0.7 * 0.64))
    digest = entry["formulas"][0]["calibration"]["data"][7:19]
    assert f"calibration factor of 0.7 from 59 transits (data {digest})" in clearance.files[0].read_text("utf-8")
    assert [each.outcome for each in ukc.audit().entries] == ["reproduced"]


def calibrated(ratio):
    return {"formulas": [ukc.calibrate(measurements([[ratio] * 3] * 59), "mine").entry]}


@pytest.mark.parametrize(
    ("ship", "leg", "plain"),
    [
        (None, AT_SEA | {"speed": "8.1 kn"}, 0.6561),
        (None, AT_SEA | {"depth": "9.6 m"}, 0.64),
        ({"lpp": "119 m"}, AT_SEA, 0.64),
        ({"block_coefficient": 0.66}, AT_SEA, 0.64),
        (None, None, 0.64),
    ],
)
def test_outside_the_ranges_a_factor_below_1_lapses_and_one_above_1_stays(ship, leg, plain):
    lapsed, kept = (assess(ship, leg, policy=calibrated(ratio)) for ratio in (0.5, 1.5))
    assert (lapsed.legs[0].squat.value_m, kept.legs[0].squat.value_m) == pytest.approx((plain, 1.5 * plain))
    assert "lapses" in " ".join(lapsed.notes)


@pytest.mark.parametrize(("knots", "metres"), [(5.9, 0.5 * 0.36), (4.5, 0.5 * 0.36), (4, 0.16)])
def test_a_slower_ship_than_any_measured_is_charged_no_more_than_the_slowest(knots, metres):
    found = assess(leg=AT_SEA | {"speed": f"{knots} kn"}, policy=calibrated(0.5))
    assert found.legs[0].squat.value_m == pytest.approx(metres)
    assert "lapses, since the measurements do not cover her speed" in " ".join(found.notes)


def test_a_stacked_policy_that_uses_the_formula_as_it_is_undoes_a_factor_below_1():
    write("other.json", {"name": "Other", "rules": [NET_RULE], "formulas": ["mine"]})
    stacked = transit(leg=AT_SEA, policy=calibrated(0.5)) | {"policy": ["policy.json", "other.json"]}
    assert ukc.assess(stacked).legs[0].squat.value_m == pytest.approx(0.64)


def test_a_new_version_of_the_formula_needs_a_new_calibration(install):
    policy = calibrated(0.5)
    install("mine", formula_source("Squat(bow=speed**2 / 200)"), "2.0")
    assert assess(leg=AT_SEA, policy=policy).verdict == "referred"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"transits": 58}, "needs at least 59 transits"),
        ({"data": None}, "needs at least 59 transits"),
        ({"ranges": {}}, "needs at least 59 transits"),
        ({"data": "sha256:12"}, "not a whole"),
        ({"factor": 0}, "factor"),
        ({"ranges": {"sped": {"at_most": "8 kn"}}}, "speed"),
        ({"ranges": {"speed": {"at_most": "8 m"}}}, "not a unit of speed"),
        ({"ranges": {"speed": {"at_least": "8 kn", "at_most": "6 kn"}}}, "ends below"),
    ],
)
def test_an_entry_without_its_evidence_is_an_error(change, words):
    policy = calibrated(0.5)
    policy["formulas"][0]["calibration"] |= change
    assert words in str(problems(assess, policy=policy)[0])


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("A,118,17.1,7,0.667,10,8,0.3\n,118,17.1,7,0.667,10,7,0.3\n", "does not say which transit"),
        ("A,118,17.1,7,0.667,10,16,0.3\n", "No measurement is inside the envelope"),
        ("A,118,17.1,7,0.667,10,1,0.3\n", "30 times what mine gives"),
    ],
)
def test_measurements_that_cannot_serve_are_an_error(rows, words):
    (problem,) = problems(ukc.calibrate, write("bad.csv", HEADER + rows), "mine")
    assert words in str(problem) and problem.line


def test_the_towing_tank_is_too_few_transits_to_lessen_slender_body():
    assert ukc.calibrate(REFERENCE / "kcs-measured.csv", "slender-body").factor == 1


def test_a_column_that_is_not_known_gets_the_usual_headings():
    (problem,) = problems(ukc.calibrate, measurements([[0.5]], HEADER.replace("speed_kn", "SOG (kn)")), "mine")
    assert "'SOG (kn)' is not known." in problem.cause and "speed (through the water)" in problem.fix

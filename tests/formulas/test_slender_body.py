import random
import subprocess
import sys
from math import inf
from statistics import median

import pytest

import ukc
from support import APPROVED, REFERENCE, assess, write
from support.slender_by_hand import coefficients, estimate_and_design
from ukc.analysis.cases import Inputs, chosen_formulas
from ukc.analysis.measurements import read_measurements
from ukc.plugins.catalogue import installed_catalogue
from ukc.port.policies import default_formulas

ALONE = {"formulas": "slender-body"}
FINE, FULL = (230, 32.2, 10.8, 0.651), (280, 45, 14, 0.8)
# From a separate calculation: the best estimate, and the design value.
TABLE = [
    ((*FINE, 12.956, 4.5), 0.3376, 0.3579),
    ((*FINE, 12.956, 4.5, 368.7), 0.4028, 0.4231),
    ((*FULL, 16.1, 4, 400, 4, 6), 0.5447, 0.6328),
    ((*FULL, 18, 4, 500, 3, inf, 100), 0.5109, 0.6240),
]


def predicted(L, B, T, cb, h, V, W=inf, n=0, hT=inf, offset=0):
    channel = {"type": "canal", "width": f"{W} m", "bank_slope": n, "offset": f"{offset} m"}
    channel |= {} if hT == inf else {"type": "restricted", "trench_height": f"{hT} m"}
    ship = {"lpp": f"{L} m", "beam": f"{B} m", "draught": f"{T} m", "block_coefficient": cb}
    leg = {"depth": f"{h} m", "speed": f"{V} m/s", "channel": "unrestricted" if inf == W else channel}
    return assess(ship, leg, policy=ALONE).legs[0].squat.predictions[0]


@pytest.mark.parametrize(("case", "estimate", "design"), TABLE)
def test_the_table_of_values(case, estimate, design):
    found = predicted(*case)
    assert found.eligible and found.bow_m == found.stern_m == pytest.approx(design, rel=0.001)
    assert estimate_and_design(*case) == pytest.approx((estimate, design), rel=0.002)


@pytest.mark.parametrize(("cb", "expected"), [(0.651, (1.302, 0.585, 1.275)), (0.8, (1.291, 1.527, 1.286))])
def test_the_slow_way_gives_the_known_coefficients_in_open_water(cb, expected):
    assert coefficients(cb) == pytest.approx(expected, abs=0.003)


@pytest.mark.parametrize("cb", [0.6, 0.6711, 0.7493, 0.85])
def test_it_agrees_with_the_slow_way_across_its_envelope(cb):
    rng, inside = random.Random(cb), 0
    for _ in range(12):
        beam = 200 / rng.uniform(5.5, 8)
        draught = beam / rng.uniform(2.5, 3.6)
        depth, width = draught * rng.uniform(1.1, 2.25), beam * rng.uniform(6, 20)
        banks = width, rng.choice([0, 3, 10]), rng.choice([inf, draught * rng.random()]), rng.uniform(0, 0.35) * width
        case = (200, beam, draught, cb, depth, rng.uniform(0.5, 5), *banks)
        if (found := predicted(*case)).eligible:
            inside += 1
            assert found.value_m == pytest.approx(estimate_and_design(*case)[1], rel=0.003), case
    assert inside >= 6


@pytest.mark.parametrize(
    ("case", "why_not"),
    [
        ((230, 32.2, 10.8, 0.59, 13, 4), "is below 0.6"),
        ((230, 32.2, 10.8, 0.86, 13, 4), "is above 0.85"),
        ((170, 32.2, 10.8, 0.7, 13, 4), "is below 5.5"),
        ((260, 32.2, 10.8, 0.7, 13, 4), "is above 8"),
        ((230, 32.2, 13, 0.7, 16, 4), "is below 2.5"),
        ((230, 32.2, 8.9, 0.7, 13, 4), "is above 3.6"),
        ((*FINE, 11.8, 4), "is below 1.1"),
        ((*FINE, 24.5, 4), "is above 2.25"),
        ((*FINE, 20, 7.4), "is above 0.52"),
        ((*FULL, 15.5, 6.3, 362), "is above 0.85"),
        ((*FINE, 13, 2, 400, 0, inf, 152), "is above 0.75"),
        ((*FINE, 13, 2, 255), "8 beams wide"),
    ],
)
def test_each_limit_of_its_envelope(case, why_not):
    found = predicted(*case)
    assert not found.eligible and [why_not in each for each in found.reasons] == [True]


def test_a_trench_is_admitted_where_a_canal_of_its_width_is_not():
    assert predicted(*FINE, 13, 3, 160, 3, 4).eligible and not predicted(*FINE, 13, 3, 160, 3).eligible
    assert predicted(*FINE, 13, 3, 8 * 32.2).eligible


@pytest.mark.parametrize(
    ("name", "ratios"), [("kcs", (1.12, 1.23, 2.44)), ("kvlcc2", (1.39, 1.51, 2.02)), ("bank", (1.07, 1.46, 1.67))]
)
def test_it_is_never_below_a_measurement(name, ratios):
    rows = ukc.validate(REFERENCE / f"{name}-measured.csv").rows
    (row,) = (each for each in rows if each["formula"] == "slender-body")
    assert (row["under_predicted"], row["faults"]) == (0, 0) and row["coverage"] > 0.8
    assert (row["least_ratio"], row["greatest_ratio"]) == pytest.approx(ratios[::2], abs=0.01)
    # The known median near a bank counts four points that are just outside the envelope, which validate leaves out.
    assert name == "bank" or row["median_ratio"] == pytest.approx(ratios[1], abs=0.01)


def test_near_a_bank_it_is_above_even_those_just_outside_its_envelope():
    inputs = Inputs(formulas := chosen_formulas(["slender-body"], installed_catalogue()))
    measured = read_measurements(REFERENCE / "bank-measured.csv", inputs).measurements
    ratios = [inputs.field(formulas, each.case).predictions[0].output.greatest[0] / each.squat for each in measured]
    assert (min(ratios), median(ratios), max(ratios)) == pytest.approx((1.07, 1.46, 1.67), abs=0.01)


def test_near_a_bank_the_default_set_is_too_low():
    governing = ukc.validate(REFERENCE / "bank-measured.csv").rows[-1]
    assert governing["worst_under_prediction_m"] == pytest.approx(0.95 - 0.49, abs=0.01)


def test_a_measurement_is_taken_even_with_her_side_over_the_bank():
    header = "lpp_m,beam_m,draught_m,cb,canal_width_m,bank_slope,offset_m,water_depth_m,speed_m_s,squat_m\n"
    rows = ukc.validate(write("over.csv", f"{header}280,45,14,0.8,300,20,-140,18,3,0.25\n")).rows
    (row,) = (each for each in rows if each["formula"] == "slender-body")
    assert row["least_ratio"] == pytest.approx(
        estimate_and_design(*FULL, 18, 3, 300, 20, inf, 140)[1] / 0.25, rel=0.003
    )


def test_it_is_not_in_the_default_set_and_a_check_without_it_loads_none_of_it():
    assert "slender-body" not in default_formulas()
    script = (
        "import sys, atexit; from ukc.cli import main; "
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr)); main()"
    )
    done = subprocess.run([sys.executable, "-c", script, "check", APPROVED], capture_output=True, text=True, check=True)
    loaded = set(done.stderr.split())
    assert "ukc_squat.romisch" in loaded
    assert loaded.isdisjoint(f"ukc_squat.{each}" for each in ("slender_body", "_hull", "_channel"))

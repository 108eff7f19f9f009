import runpy
from pathlib import Path

import numpy as np
import pytest

import ukc
from support import APPROVED, EXAMPLE_PORT, EXAMPLES, REFERENCE, formula_source, problems, read_csv, transit, write
from support.saving import REPEATED_ROWS, TABLES
from ukc.analysis.sobol import Design

XIA = EXAMPLES / "studies" / "xia-canal.yaml"
MEASURED = """LBP (m),beam (m),draft (m),Cb,depth (m),speed (kn),squat (cm)
200,30,10,0.75,12,8,50
200,30,10,0.75,12,10,60
200,30,10,0.75,20.125,10,30
"""
OPEN_WATER = {"lpp": "200 m", "beam": "30 m", "draught": "10 m", "block_coefficient": 0.7, "water_depth": "13 m"}


def test_the_examples_reproduce_the_papers(tmp_path):
    script = runpy.run_path(str(EXAMPLES / "studies" / "reproduce_papers.py"))
    script["hoque_and_mahmud"](tmp_path), script["serban_and_panaitescu"](tmp_path)
    for row in read_csv(REFERENCE / "hoque-squat.csv"):
        table = read_csv(next(tmp_path.glob(f"hoque-table-?-{row['formula']}.csv")))
        printed = 0.240 if row["note"] else float(row["bow_squat_m"])
        assert (
            abs(float(table[int(row["speed_kn"]) - 1][row["block_coefficient"]]) - printed) <= 0.003 + 0.002 * printed
        )
    for ours, theirs in zip(
        read_csv("hoque-tables-5-6.csv"), read_csv(REFERENCE / "hoque-boundary-layer.csv"), strict=True
    ):
        assert [float(ours[key]) for key in theirs] == pytest.approx([*map(float, theirs.values())], rel=0.005)
    serban = [float(row["squat_m"]) for row in read_csv("serban-table-4.csv")]
    assert serban == pytest.approx([0.40842, 0.52909, 0.34186, 0.4598, 0.29301], abs=0.0001)
    assert len(list(tmp_path.glob("*.png"))) == 7


def test_a_sweep_shows_where_a_formula_drops_out_and_takes_in_plugins(install, run):
    install("mine", formula_source("Squat(bow=speed**2 / 10)"))
    options = ("--vary", "depth", "--from", "10 m", "--to", "11 m", "--steps", 2, "--plot", "a.svg", "--plot", "a.png")
    rows = run("compare", APPROVED, *options, "--json", "--csv", "a.csv").json["rows"]
    assert [row["eligible"] for row in rows if row["formula"] == "barrass-2004"] == [True, False]
    assert next(row["formula"] for row in rows if row["governs"]) == "barrass-river"  # the policy does not select mine
    assert len(read_csv("a.csv")) == 40 and Path("a.png").read_bytes().startswith(b"\x89PNG")
    assert "stroke-dasharray" in Path("a.svg").read_text() and "mine" in run("compare", APPROVED).out


@pytest.mark.parametrize(
    ("sweep", "words"),
    [
        (("depth", "5 m", "12 m"), "no deeper"),
        (("width", "10 m", "200 m"), "does not fit"),
        (("speed", "9 kn", "2 kn"), "lower value first"),
        (("speed", "0", "9"), "no unit"),
        (("sped", "0 kn", "9 kn"), "Did you mean"),
    ],
)
def test_a_bad_sweep(sweep, words):
    assert words in str(problems(ukc.compare, APPROVED, *sweep)[0])


def test_the_ishigami_function():
    design = Design(dict.fromkeys("xyz", (-np.pi, np.pi)), 2**14, 1, 20)
    x, y, z = design.columns.values()
    rows = design.indices("f", np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x), 0)
    exact = [0.3139, 0.4424, 0, 0.5576, 0.4424, 0.2437, 0, 0.2437, 0]  # first, total, then xy, xz, yz
    assert [row["index"] for row in rows] == pytest.approx(exact, abs=0.01)
    assert all(0 < row["confidence"] < 0.1 for row in rows)


def test_the_findings_of_xia_and_others_hold():
    rows = ukc.sensitivity(XIA, samples=1024, resamples=0).rows
    totals = [row for row in rows if row["order"] == "total"]
    assert len(totals) == 66 and all((row["index"] > 0.7) == (row["input"] == "speed") for row in totals)
    fittings = [row for row in totals if row["input"] in ("bulbous_bow", "transom_stern", "propellers")]
    assert all(row["index"] < 0.005 and (row["index"] > 0) == (row["output"] == "ankudinov") for row in fittings)


def test_samples_outside_the_envelope_are_counted_and_the_seed_fixes_the_result():
    ranges = {"formulas": "barrass-2004", "ranges": {"speed": ["2 kn", "9 kn"], "depth_draught_ratio": [1.2, 1.6]}}
    ranges["fixed"] = {key: value for key, value in OPEN_WATER.items() if key != "water_depth"}
    first, again, other = (ukc.sensitivity(ranges, samples=256, seed=seed).rows for seed in (1, 1, 2))
    assert first == again != other and first[0]["outside_envelope"] == pytest.approx(0.5, abs=0.01)


@pytest.mark.parametrize(
    ("ranges", "words"),
    [
        ({"speed": ["9 kn", "2 kn"]}, "not a range"),
        ({"speed": ["2 kn"]}, "not a range"),
        ({"speed": ["2 kn", "40 kn"]}, "would bias"),
        ({"speed": ["2 kn", "9 kn"], "beam": ["20 m", "30 m"]}, "twice"),
        ({"trim": ["0 m", "1 m"]}, "Not given: speed"),
    ],
)
def test_bad_ranges(run, ranges, words):
    result = run("sensitivity", write("r.json", {"formulas": "icorels", "fixed": OPEN_WATER, "ranges": ranges}))
    assert result.code == 2 and words in result.err and "r.json, line" in result.err


def test_a_transits_indices_by_hand(run):
    # Barrass's open-water squat depends on neither, so the variances are as the squares: 9 to 1.
    plan = transit(leg={"channel": "unrestricted"}, policy={"formulas": "barrass-2004"})
    rows = ukc.transit_sensitivity(plan, depth="0.3 m", tide="0.1 m", resamples=0).rows
    assert {row["input"]: row["index"] for row in rows if row["order"] == "first"} == pytest.approx(
        {"depth": 0.9, "tide": 0.1}, abs=0.01
    )
    errors = ("--draught", "5 cm", "--tide", "0.1 m", "--depth", "0.3 m", "--speed", "1 kn", "--samples", 256)
    assert "outside the envelope" in run("sensitivity", EXAMPLE_PORT / "transit.yaml", *errors, "--plot", "a.svg").out
    assert "--draught" in run("sensitivity", APPROVED).err


@pytest.mark.parametrize("way", ["clean", *TABLES, *REPEATED_ROWS])
def test_scores_by_hand_however_the_file_is_saved(way):
    file = write("measured.csv", (TABLES | REPEATED_ROWS).get(way, str.encode)(MEASURED))
    row = next(row for row in ukc.validate(file).rows if row["formula"] == "barrass-2004")
    # It gives 0.48 and 0.75 m, so is out by -0.02 and +0.15; the third is outside its envelope.
    keys = ("coverage", "bias_m", "scatter_m", "under_predicted", "worst_under_prediction_m")
    assert [row[key] for key in keys] == pytest.approx([2 / 3, 0.065, 0.17 / 2**0.5, 1, 0.02])


def test_the_default_set_against_the_tank(run):
    governing = run("validate", REFERENCE / "kcs-measured.csv", "--json", "--plot", "a.png").json["rows"][-1]
    assert (governing["coverage"], governing["under_predicted"]) == (1, 0) and governing["least_ratio"] > 1.4
    by_policy = ukc.validate(
        REFERENCE / "kcs-measured.csv", policy=write("p.yaml", "name: P\nrules: []\nformulas: romisch")
    )
    assert by_policy.rows[-1]["under_predicted"] > 0


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("8,50", "8,-50", "positive downward"),
        ("squat (cm)", "squat (m)", "check its unit"),
        ("speed (kn)", "speed", "no unit"),
        ("12,8,", "12,,", "Not given: speed"),
        ("squat (cm)", "squat (cm),width of canal (m)", "start its heading with #"),
        ("beam", "beams", "Did you mean 'beam'"),
    ],
)
def test_bad_measurements(old, new, words):
    problem = problems(ukc.validate, write("measured.csv", MEASURED.replace(old, new)))[0]
    assert words in str(problem) and problem.line in (1, 2)


def test_the_boundary_layer_command(run):
    rows = run("boundary-layer", "--length", "320 m", "--speed", "1 m/s", "--steps", 16, "--json").json["rows"]
    assert (rows[0]["distance_m"], rows[0]["thickness_m"], rows[0]["shear_stress_pa"]) == pytest.approx(
        (20, 0.291, 1.307), rel=0.005
    )


def test_a_formulas_fault_is_not_passed_off_as_its_envelope(install):
    install("mine", formula_source("Squat(bow=9 - speed)"))
    row = next(row for row in ukc.validate(write("measured.csv", MEASURED)).rows if row["formula"] == "mine")
    assert (row["coverage"], row["faults"]) == (1, 2)
    assert "mine fails inside its envelope" in ukc.compare(APPROVED, fixed={"channel": "unrestricted"}).notes[-1]
    plan = transit(policy={"formulas": ["default", "mine"]})
    assert "mine fails" in problems(ukc.transit_sensitivity, plan, speed="2 kn", tide="0.1 m", samples=64)[0].cause

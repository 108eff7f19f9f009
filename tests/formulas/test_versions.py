"""A built-in formula's version changes when its results do, and only then.

results-0.1.0.csv has what ukc 0.1.0 gave. To change a formula's results, give it a new version and an erratum.
"""

import ast
import csv
import json
from pathlib import Path

import pytest

from support import ROOT, assess
from ukc.plugins.catalogue import installed_catalogue

PACKAGE = ROOT / "plugins" / "ukc_squat"
VERSIONS = json.loads((PACKAGE / "versions.json").read_text(encoding="utf-8"))
CHANNELS = {
    "unrestricted": "unrestricted",
    "restricted": {"type": "restricted", "width": "150 m", "bank_slope": 3, "trench_height": "5 m"},
    "canal": {"type": "canal", "width": "123 m"},
}


def predictions(channel, depth, speed, block_coefficient, lpp):
    leg = {"channel": CHANNELS[channel], "depth": f"{depth} m", "speed": f"{speed} kn"}
    found = assess(
        {"lpp": f"{lpp} m", "block_coefficient": block_coefficient}, leg, policy={"formulas": list(VERSIONS)}
    )
    return {each.formula: each for each in found.legs[0].squat.predictions}


def test_a_version_stands_for_one_set_of_results():
    changed = set()
    with Path(__file__).with_name("results-0.1.0.csv").open(newline="") as file:
        for case in csv.DictReader(file):
            now = predictions(
                *(case.pop(key) for key in ("channel", "depth_m", "speed_kn", "block_coefficient", "lpp_m"))
            )
            for name, written in case.items():
                # A value in brackets was not eligible.
                then = (written[0] != "(", pytest.approx(float(written.strip("()")), abs=1e-6))
                if (now[name].eligible, now[name].value_m or 0) != then:
                    changed.add(name)
    assert changed == {name for name in case if VERSIONS[name]["version"] != "0.1.0"}


def test_each_formula_has_its_present_digest_among_those_of_its_version():
    for name, each in installed_catalogue().formulas.items():
        fix = "if its results are the same, add this digest to versions.json; if not, start a new version there"
        assert each.version == VERSIONS[name]["version"] and each.digest in VERSIONS[name]["digests"], fix


def test_they_import_nothing_late_and_read_no_file():
    assert {path.name for path in PACKAGE.iterdir() if path.suffix != ".py"} <= {
        "versions.json",
        "py.typed",
        "__pycache__",
    }
    for path in PACKAGE.glob("*.py"):
        tree = ast.parse(path.read_bytes())
        assert all(node in tree.body for node in ast.walk(tree) if isinstance(node, ast.Import | ast.ImportFrom)), path

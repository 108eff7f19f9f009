"""Agencies' own charts and surveys, against results on which two other programs agree."""

import shlex

import pytest

from support import SAMPLES, read_csv
from support.surveys import verdict

CHARTS = SAMPLES / "charts"
ROWS = read_csv(CHARTS / "expected.csv") if CHARTS.exists() else []
WORDS = {"land or structure": "land or a structure", "other datum": "datum"}


@pytest.mark.skipif(not ROWS, reason="the agencies' own files are not here")
@pytest.mark.parametrize("row", ROWS, ids=[row["case"] for row in ROWS])
def test_a_real_corridor_gives_the_expected_result(run, row):
    corridor = "--along", row["along"], "--half-width", f"{row['half_width_m']} m"
    result = run("survey", *sorted(CHARTS.glob(row["file"])), *corridor, *shlex.split(row["options"]), "--json")
    assert result.code == 0, result.out
    answer = result.json

    excess = answer["least_depth_m"] - float(row["least_depth_m"])
    assert excess <= 0.02 and (row["on_an_edge"] or excess >= -0.02)
    expected = [] if row["usable"] == "yes" else row["usable"].removeprefix("no: ").split(", ")
    assert set(verdict(answer)[1:]) - {"unsurveyed"} == {WORDS.get(words, words) for words in expected}
    assert 100 * answer["no_data_share"] == pytest.approx(float(row["no_data_pct"]), abs=1)
    assert (answer["catzoc"] or "") == row["catzoc"].rpartition(" ")[2]
    if not row["on_an_edge"]:
        assert row["source"].split()[0] in answer["feature"]
    clearances = [each["clearance_m"] for each in answer["overhead"] if each["clearance_m"] is not None]
    assert min(clearances, default=None) == (float(row["overhead"].partition("=")[2]) if row["overhead"] else None)

"""released-faults/ is an archive that ukc 0.1.0 wrote for the inputs in tests/faults. It is never edited."""

from pathlib import Path

import pytest

import ukc
from support import NET_RULE, on_tide, series, transit
from support.records import doctored, outcomes
from ukc.record.format_1 import as_format_2

FROZEN = Path(__file__).with_name("released-faults")
SURGE, COSINE, AMPLE = "surge-credited-without-evidence", "cosine-trusted", "referred-with-ample-water"
# What it said, what is said now, the erratum, and whether it is named as not to be given today.
EXPECTED = {
    "swell/t-expired": ("approved", "referred", "hazard-left-to-an-idle-rule", True),
    "bridge/t": ("approved", "referred", "no-margin-overhead", True),
    "bridge/surge": ("approved", "refused", SURGE, True),
    "surge/old-reading": ("approved", "refused", SURGE, True),
    "surge/twice": ("approved", "refused", SURGE, True),
    "lapsed-policy/t": ("approved", "referred", "lapsed-policy-passed-over", True),
    "banks/trench": ("approved", "referred", "banks-lessened-squat", True),
    "ample-water/breeze": ("referred", "approved", AMPLE, False),
    "ample-water/ripple": ("referred", "approved", AMPLE, False),
    "ample-water/gale-little-water": ("referred", "referred", AMPLE, False),
    "high-and-low-waters/no-allowance": ("approved", "referred", COSINE, True),
    "high-and-low-waters/deep-enough": ("approved", "approved", COSINE, False),
    "double-low-water/near-high-water": ("approved", "refused", "double-waters", True),
    "typed-level/mixed": ("approved", "approved", "typed-level-held-for-hours", True),
    "conditions/slower/cleared": ("approved", "approved", "", False),
    "dispensed-grounding/14kn": ("referred", "refused", "too-fast-only-referred", False),
    "its dispensation": ("referred", None, "", True),
}


def test_each_is_corrected_by_its_own_erratum():
    audit = ukc.audit(FROZEN / "bundle.zip", trust=[FROZEN / "port.pem"])
    found = [(e.verdict, e.verdict_now, " ".join(e.corrections), bool(e.not_given_today)) for e in audit.entries]
    assert dict(zip(EXPECTED, found, strict=True)) == EXPECTED
    assert audit.ok and audit.counts == {"corrected": 15, "reproduced": 1, "verified": 1}


@pytest.mark.parametrize(
    ("key", "source", "others", "corrections"),
    [
        ("Bar", "; a surge of +0.60 m", {}, [("port", 0.6)]),
        ("file 1", "; a surge of +0.60 m", {}, [("transit", 0.6)]),
        ("file 1", "; a surge of +0.60 m", {"route": "Main"}, [("port", 0.6)]),
        (
            "Bar",
            "; a surge of +0.20 m; a surge of +0.40 m",
            {"tide_correction": "0.4 m"},
            [("port", 0.2), ("transit", 0.4)],
        ),
        (
            "Bar",
            "; a surge of +0.80 m; at Bar on 2027-01-15 05:00+00:00, an observed difference of -0.20 m",
            {"tide_correction": "-0.2 m"},
            [("port", 0.8), ("gauge", 0.6)],
        ),
    ],
)
def test_the_corrections_are_taken_out_of_a_format_1_tide(key, source, others, corrections):
    tides = {key: {"name": "Bar", "source": f"tide.csv{source}", "values": [1.6, None]}}
    old = {"format": 1, "kind": "clearance", "transit": {"timezone": "UTC", "tides": tides, **others}}
    tide = as_format_2(old | {"assessment": {"holds": None, "arrival": None, "departure": ""}})["transit"]["tides"][key]
    assert tide["values"] == [1, None]
    assert [(each["source"], round(each["metres"], 9)) for each in tide["corrections"]] == corrections


def gate(record):
    return record["assessment"]["legs"][0]["gate"]


def condition(record, quantity):
    return next(each for each in record["assessment"]["conditions"] if each["quantity"] == quantity)


@pytest.mark.parametrize(
    "change",
    [
        lambda record: gate(record).update(closes="2027-01-15T11:00:00+00:00"),
        lambda record: gate(record).update(least_water_level_m=gate(record)["least_water_level_m"] - 0.02),
        lambda record: condition(record, "aft_draught").update(at_most=7.8),
        lambda record: record["assessment"]["conditions"].remove(condition(record, "speed")),
        lambda record: record["assessment"]["legs"][0].pop("gate"),
    ],
)
def test_a_gate_or_condition_that_allows_too_much_differs(change):
    leg = on_tide(series("tide.csv", [3 - abs(hour - 6) / 2 for hour in range(13)]), depth="7 m")
    (report,) = ukc.clear(transit(leg=leg), "out", pdf=False).files
    assert outcomes(report) == ["reproduced"] and outcomes(doctored(report, change)) == ["differs"]


def test_the_erratum_on_banks_excuses_no_other_approval_in_a_canal():
    def approve(record):
        record["errata"] = []
        assessment = record["assessment"]
        assessment.update(verdict="approved", holds=dict.fromkeys(("opens", "closes"), assessment["departure"]))
        assessment["holds"] |= {"opened_by": None, "closed_by": None}
        assessment["legs"][0].update(verdict="approved", reasons=[])

    (report,) = ukc.clear(transit(leg={"catzoc": "U"}, rules=[NET_RULE]), "out", pdf=False).files
    assert outcomes(doctored(report, approve)) == ["differs"]

"""The record's own types, which must keep up with the live model without following it."""

import dataclasses

import jsonschema
import pytest

import ukc
from support import EXAMPLE_PORT, REFERRED, REFUSED
from support.records import doctored, record_in
from ukc.engine import results
from ukc.model import curves, leg, policy, ship
from ukc.model.transit import Transit
from ukc.record import assessment_data, transit_data

INPUTS = {
    transit_data.TransitData: Transit,
    transit_data.ShipData: ship.Ship,
    transit_data.DraughtsData: ship.Draughts,
    transit_data.LegData: leg.Leg,
    transit_data.ChannelData: leg.Channel,
    transit_data.OverheadData: leg.Overhead,
    transit_data.CurveData: curves.Curve,
    transit_data.TideData: curves.TideCurve,
    transit_data.PolicyData: policy.Policy,
    transit_data.RuleData: policy.Rule,
    transit_data.ConditionData: policy.Condition,
    transit_data.InForceData: policy.InForce,
    transit_data.FixedAllowancesData: policy.FixedAllowances,
    transit_data.AllowancesData: policy.Allowances,
    transit_data.FormulaChoiceData: policy.FormulaChoice,
}
RESULTS = {
    assessment_data.AssessmentData: results.Assessment,
    assessment_data.LegResultData: results.LegResult,
    assessment_data.SquatData: results.SquatResult,
    assessment_data.PredictionData: results.PredictionResult,
    assessment_data.AllowanceData: results.AllowanceResult,
    assessment_data.RuleResultData: results.RuleResult,
    assessment_data.ControllingData: results.Controlling,
    assessment_data.WindowData: results.Window,
    assessment_data.EdgeData: results.Edge,
    assessment_data.AlternativesData: results.Alternatives,
    assessment_data.SpeedLimitData: results.SpeedLimit,
}


def test_the_format_has_a_place_for_all_that_the_live_model_has():
    for recorded, live in INPUTS.items():
        assert {field.alias or name for name, field in live.model_fields.items() if not field.exclude} <= set(
            recorded.__annotations__
        ), live
    for recorded, live in RESULTS.items():
        names = {field.name for field in dataclasses.fields(live)} - {"required", "actual", "margin"}
        assert names <= set(recorded.__annotations__), live


@pytest.fixture
def validator(run):
    schema = run("schema", "record").json
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def test_every_kind_of_record_fits_the_schema(run, validator, tmp_path):
    for file in (EXAMPLE_PORT / "transit.yaml", REFERRED, REFUSED):
        ukc.clear(file, "reports", pdf=False)
    run("dispense", 2, "--by", "HM", "--reason", "Soundings", "--condition", "Tugs", "--no-pdf")
    run("revoke", 1, "--by", "HM", "--reason", "Shoaling", "--no-pdf")
    records = [record_in(each) for each in (tmp_path / "reports").iterdir()]
    assert {each["kind"] for each in records} == {"clearance", "dispensation", "revocation"}
    assert [list(validator.iter_errors(each)) for each in records] == [[]] * 5


@pytest.mark.parametrize(
    "change",
    [
        lambda record: record.pop("errata"),
        lambda record: record.update(number="1"),
        lambda record: record["transit"]["ship"].update(colour="red"),
        lambda record: record["assessment"].update(verdict="fine"),
        lambda record: record["assessment"]["legs"][0].pop("static_ukc_m"),
        lambda record: record["assessment"]["legs"][0]["rules"][0].update(other=1),
    ],
)
def test_what_does_not_fit_the_schema_is_no_record(validator, change):
    report = doctored(ukc.clear(REFUSED, "out", pdf=False).files[0], change)
    assert not validator.is_valid(record_in(report))
    assert "not a whole record" in ukc.verify(report).summary and ukc.audit(report).counts == {"altered": 1}

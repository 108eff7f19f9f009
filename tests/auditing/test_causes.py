"""An erratum in one formula or quantity excuses all that follows from it, and nothing else."""

import pytest
from hypothesis import example, given, settings, strategies as st

import ukc
from support import NET_RULE, formula_source, on_tide, series, transit
from support.records import doctored, outcomes, plugin_erratum

MINE = {"formulas": ["default", "mine"]}
STATIC_RULE = {"id": "static", "quantity": "static_ukc", "at_least": "1 m"}
RULES = [
    STATIC_RULE,
    NET_RULE | {"at_least": "1.5 m"},
    {"id": "little-squat", "quantity": "squat", "at_most": "0.9 m"},
    {"id": "when-it-squats", "quantity": "dynamic_ukc", "at_least": "1.7 m", "when": {"squat": {"above": "0.7 m"}}},
    {"id": "advice", "quantity": "net_ukc", "at_least": "2 m", "advisory": True},
]


def version(squat, slope, limit):
    body, envelope = f"Squat(bow={squat} + {slope} * (water_depth - 10))", f"[Limit({limit})]" if limit else "[]"
    return formula_source(body, parameters="water_depth: Metres", declared=f"envelope={envelope}")


VERSIONS = st.builds(
    version,
    st.sampled_from((-1, 0.2, 0.6, 0.85, 1.2, 3)),
    st.sampled_from((0, 0.5, 3)),
    st.sampled_from(("", "'water_depth', at_most=10.05", "'water_depth', at_least=10.05", "'speed', at_most=1")),
)


def test_whatever_an_honest_version_gave_is_corrected(install):
    legs = ({}, on_tide(series("rising.csv", [0, 0.4, 0.8])), on_tide(series("falling.csv", [0.1, -0.3, -0.7])))

    @settings(max_examples=80)
    @given(VERSIONS, VERSIONS, st.sampled_from(legs), st.sets(st.integers(0, 4)), st.booleans())
    @example(version(-1, 0, ""), version(0.6, 0, "'water_depth', at_least=10.05"), legs[1], {0, 1, 2, 3}, True)
    def honest(then, now, leg, chosen, alone):
        rules = [RULES[each] for each in sorted(chosen)] or [NET_RULE]
        call = transit(leg=leg, rules=rules, policy={"formulas": ["mine"]} if alone else MINE)
        install("mine", then)
        (report,) = ukc.clear(call | {"departure": "2027-01-15T00:00Z"}, "out", pdf=False).files
        install("mine", now + plugin_erratum(), "2.0")
        assert outcomes(report) in (["corrected"], ["reproduced"])

    honest()


def approve(record):
    assessment = record["assessment"]
    span = {"opens": assessment["departure"], "closes": assessment["departure"], "opened_by": None, "closed_by": None}
    assessment.update(verdict="approved", holds=span)
    assessment["legs"][0].update(verdict="approved")


def pass_the_rule(record):
    approve(record)
    record["assessment"]["legs"][0]["rules"][0].update(passed=True)


def lessen_the_squat(record):
    leg = record["assessment"]["legs"][0]
    leg["squat"]["value_m"] -= 0.2
    leg.update(dynamic_ukc_m=leg["dynamic_ukc_m"] + 0.2, net_ukc_m=leg["net_ukc_m"] + 0.2)


@pytest.mark.parametrize("forge", [approve, pass_the_rule, lessen_the_squat])
def test_a_formula_that_played_no_part_excuses_nothing(install, forge):
    too_slow_for_it = formula_source("Squat(bow=speed**2 / 100)", declared="envelope=[Limit('speed', at_least=9)]")
    install("mine", too_slow_for_it)
    (report,) = ukc.clear(transit(rules=[NET_RULE | {"at_least": "2 m"}], policy=MINE), "out", pdf=False).files
    install("mine", too_slow_for_it.replace("100", "32") + plugin_erratum(), "2.0")
    assert outcomes(report) == ["reproduced"]
    assert outcomes(doctored(report, forge)) == ["differs"]


def test_a_formula_does_not_excuse_a_rule_that_reads_no_squat(install):
    install("mine", formula_source("Squat(bow=speed**2 / 100)"))
    call = transit(rules=[STATIC_RULE | {"at_least": "3 m"}, NET_RULE], policy=MINE)
    (report,) = ukc.clear(call, "out", pdf=False).files
    install("mine", formula_source("Squat(bow=speed**2 / 50)") + plugin_erratum(), "2.0")
    assert outcomes(report) == ["corrected"]
    assert outcomes(doctored(report, pass_the_rule)) == ["differs"]


SLENDERNESS = """
@quantity(severe="above")
def slenderness(lpp: Metres, beam: Metres) -> Ratio:
    "Her length over her beam."
    return {}
"""


def test_a_quantity_excuses_only_the_rules_that_read_it(install):
    source = SLENDERNESS + "@hookimpl\ndef ukc_quantities():\n    return [slenderness]\n"
    install("mine", source.format("beam / lpp"))
    rules = [NET_RULE, {"id": "slender", "quantity": "slenderness", "at_most": 5}]
    (report,) = ukc.clear(transit(rules=rules), "out", pdf=False).files
    install("mine", source.format("lpp / beam") + plugin_erratum(corrects='"slenderness"'), "2.0")
    assert [each.verdict_now for each in ukc.audit().not_given_today] == ["refused"]
    doctored(report, lambda record: record["assessment"]["legs"][0]["rules"][0].update(actual_m=2))
    assert outcomes(report) == ["differs"]


def test_a_formulas_erratum_covers_the_quantities_of_its_own_envelope(run, install):
    limited = formula_source("Squat(bow=speed**2 / 32)", declared="envelope=[Limit(slenderness, at_least=5)]")
    install("mine", SLENDERNESS.format("beam / lpp") + limited)
    ukc.clear(transit(policy=MINE), "out", pdf=False)
    right = SLENDERNESS.format("lpp / beam") + limited
    install("mine", right + plugin_erratum(corrects='"slenderness"'), "2.0")
    checked = run("plugin", "check", "mine")
    assert checked.code == 1 and "name the formula" in checked.out
    install("mine", right + plugin_erratum(), "2.0")
    assert outcomes() == ["corrected"]

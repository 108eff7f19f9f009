import pytest

import ukc
from support import APPROVED, NET_RULE, assess, formula_source, problems, transit, write

MINE = {"formulas": ["default", "mine"]}
HUGE = formula_source("Squat(bow=speed**2 / 30)")


def test_all_nineteen_come_through_entry_points(run):
    found = run("formulas", "--json").json["formulas"]
    assert len(found) == 19
    assert [each["id"] for each in found if not each["default"]] == [
        "helmore-2005",
        "icorels-full-form",
        "slender-body",
    ]


def test_installing_a_plugin_changes_nothing_until_a_policy_selects_it(install, run):
    before = assess().to_json()
    install("mine", HUGE)
    assert "mine" in run("formulas").out
    assert assess().to_json() == before
    selected = assess(policy=MINE)
    assert (selected.verdict, selected.legs[0].squat.value_m) == ("refused", pytest.approx(64 / 30))
    assert [each.formula for each in assess(policy={"formulas": ["mine"]}).legs[0].squat.predictions] == ["mine"]


def test_a_plugin_gets_each_input_in_the_unit_that_it_declares(install):
    feet = 'beam: Annotated[Array, Unit("foot")], speed: MetresPerSecond'
    install(
        "mine", "from typing import Annotated\n" + formula_source("Squat(bow=beam / 100, stern=speed)", parameters=feet)
    )
    (found,) = assess(policy={"formulas": "mine"}).legs[0].squat.predictions
    assert (found.bow_m, found.stern_m) == pytest.approx((17.1 / 0.3048 / 100, 8 * 1852 / 3600))


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (formula_source(parameters="sped: Knots"), "Did you mean 'speed'?"),
        (formula_source(parameters="speed: Metres"), "wrong dimension"),
        (formula_source(parameters="speed"), "has no unit"),
        (formula_source(parameters="net_ukc: Metres"), "not by a formula"),
        (formula_source(declared="interface=2"), "plugin interface 2"),
        (formula_source(declared="envelope=[Limit('blockage', at_least=2, at_most=1)]"), "in order"),
        (formula_source() + "first = squat\n" + formula_source(), "Duplicate formula id"),
        ("import no_such_module", "ModuleNotFoundError"),
        ("raise SystemExit(0)", "SystemExit"),
    ],
)
def test_a_broken_plugin_warns_and_refers_only_where_it_is_selected(install, run, source, words):
    install("mine", source)
    unselected = run("check", APPROVED)
    assert unselected.code == 0 and words in unselected.err
    selected = assess(policy=MINE)
    assert selected.verdict == "referred" and words in selected.summary


def test_a_plugin_cannot_displace_a_built_in(install, run):
    install("rival", formula_source("Squat(bow=speed * 0)", id="barrass-river"))
    assert "Duplicate" in run("formulas").err
    assert assess().legs[0].squat.value_m == pytest.approx(0.447, abs=0.001)


def test_pins(install, run):
    install("mine", formula_source(), version="2.1")
    digest = run("formulas", "mine", "--json").json["formulas"][0]["digest"]
    pins = [{"version": "2.1"}, {"digest": digest}, {"version": "2.0"}, {"digest": "sha256:" + "0" * 64}]
    verdicts = [assess(policy={"formulas": ["default", {"id": "mine", **pin}]}).verdict for pin in pins]
    assert verdicts == ["approved", "approved", "referred", "referred"]


OWN_INPUT = '''
keel = own_input("keel_length", unit="m", description="the length of the flat of keel")

@quantity(severe="above", inputs=[keel])
def keel_depth_ratio(keel_length: Metres, water_depth: Metres):
    """Keel over depth."""
    return keel_length / water_depth
''' + formula_source(
    "Squat(bow=keel_length * speed**2 / 3200)",
    parameters="keel_length: Metres, speed: Knots",
    declared="inputs=[keel], envelope=[Limit(keel_depth_ratio, at_least=2, at_most=9)]",
)


def test_an_input_and_a_limit_of_its_own(install):
    install("mine", OWN_INPUT)

    def with_keel(length):
        return assess({"inputs": {"keel_length": length} if length else None}, policy=MINE)

    assert with_keel("50 m").legs[0].squat.value_m == pytest.approx(1.0)
    assert with_keel("10 m").legs[0].squat.governing == "barrass-river"
    too_long = with_keel("100 m")  # 2.0 m of squat leaves 0.24 m
    assert too_long.verdict == "referred" and "keel depth ratio 10 is above 9" in too_long.summary
    assert with_keel(None).verdict == "referred"
    assert "has no unit" in problems(with_keel, "50")[0].cause


def test_a_quantity_for_rules(install):
    source = '''
@quantity(unit="m")
def room_abeam(channel_width: Metres, beam: Metres):
    """Water on each side."""
    return (channel_width - beam) / 2

@hookimpl
def ukc_quantities():
    return [room_abeam]
'''
    install("abeam", source)
    rules = [NET_RULE, {"id": "room", "quantity": "room_abeam", "at_least": "310% of beam"}]
    found = assess(rules=rules)
    assert (found.verdict, found.legs[0].rules[1].actual) == ("refused", pytest.approx(52.95))
    ukc.clear(transit(rules=rules), "reports", pdf=False), ukc.clear(APPROVED, "reports", pdf=False)
    assert ukc.audit().counts == {"reproduced": 2}
    install("abeam", None)
    (needs_it,) = ukc.audit().findings
    assert (needs_it.number, needs_it.outcome) == (1, "unreplayable") and "room_abeam" in needs_it.detail
    assert "not a known quantity" in problems(ukc.assess, transit(rules=rules))[0].cause


def test_a_third_partys_tide_reader_is_used_only_by_name(install, run):
    source = """
@tide_reader(id="pipes")
def pipes(file):
    rows = [TideRow(n, *line.split("~")) for n, line in enumerate(file.text.splitlines(), 1)]
    return TideTable(rows=rows, unit="m", timezone="UTC", datum="chart")
"""
    install("pipes", source)
    file = write("tide.txt", "2027-01-15 00:00~1.0\n2027-01-15 01:00~2.0\n")
    assert run("tide", file).code == 2
    assert run("tide", file, "--reader", "pipes", "--at", "2027-01-15T00:30Z", "--json").json["height_m"] == 1.5


def test_an_unselected_plugin_cannot_take_over_a_name_or_an_input(install, run):
    rule = {"id": "swell", "quantity": "static_ukc", "at_least": "10% of draught + swell"}
    source = """
print("Loading")

@quantity(unit="m")
def swell(beam: Metres):
    return beam * 0

@hookimpl
def ukc_quantities():
    return [swell, own_input("keel_length", unit="", description="as a share")]
"""
    install("other", source), install("mine", OWN_INPUT)
    assert (
        run("check", write("t.json", transit(leg={"swell_height": "2 m"}, rules=[rule])), "--json").json["verdict"]
        == "refused"
    )
    assert assess({"inputs": {"keel_length": "50 m"}}, policy=MINE).verdict == "approved"
    install("other", None), install("mine", None)
    assert assess({"inputs": {"keel_length": "50 m"}}, policy=MINE).verdict == "referred"

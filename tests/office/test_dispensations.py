"""A dispensation rests on what is known today, and not only on its clearance."""

from pathlib import Path

import pytest

import ukc
from support import EXAMPLE_PORT, NET_RULE, edit, formula_source, on_tide, transit, write
from support.errata import MINE, POOR_SURVEY, TOO_LITTLE
from support.records import plugin_erratum, record_in


@pytest.mark.parametrize(("source", "words"), [(TOO_LITTLE, "lacks the erratum too-little"), (None, "It needs mine")])
def test_no_dispensation_rests_on_an_older_or_absent_plugin(run, install, source, words):
    install("mine", TOO_LITTLE)
    ukc.clear(transit(leg=POOR_SURVEY, policy=MINE), "out", pdf=False)
    install("mine", formula_source("Squat(bow=speed**2 / 20)") + plugin_erratum(), "2.0")
    ukc.clear(transit(policy=MINE), "out", pdf=False)
    install("mine", source)
    result = run("dispense", 1, "--by", "HM", "--reason", "Calm", "--condition", "Tugs", "--no-pdf")
    assert result.code == 2 and words in " ".join(result.err.split()) and ukc.audit().records == 2


@pytest.mark.parametrize("choice", ["absent", {"id": "mine", "version": "0.9"}])
def test_no_dispensation_is_given_where_a_selected_formula_was_not_run(run, install, choice):
    install("mine", formula_source("Squat(bow=speed**2 / 20)"))
    ukc.clear(transit(policy={"formulas": ["default", choice]}), "out", pdf=False)
    result = run("dispense", 1, "--by", "HM", "--reason", "Calm", "--condition", "Tugs", "--no-pdf")
    assert result.code == 2 and "which was not run" in result.err and ukc.audit().records == 1


def test_an_overturned_approval_is_not_said_to_need_no_dispensation(run, wrongly_approved):
    result = run("dispense", 1, "--by", "HM", "--reason", "Calm", "--condition", "Tugs", "--no-pdf")
    assert result.code == 2 and "would now be referred" in result.err and "supersede" in result.err


def test_a_dispensation_is_overturned_if_she_would_now_touch(run, install):
    install("mine", TOO_LITTLE)
    ukc.clear(transit(leg=POOR_SURVEY, policy=MINE), "out", pdf=False)
    (granted,) = run("dispense", 1, "--by", "HM", "--reason", "Calm", "--condition", "Tugs", "--no-pdf", "--json").json[
        "files"
    ]
    install("mine", formula_source("Squat(bow=speed**2 / 20)") + plugin_erratum(), "2.0")
    audit = ukc.audit()
    assert audit.ok and [each.kind for each in audit.not_given_today] == ["dispensation"]
    assert "would touch bottom" in ukc.verify(granted).not_given_today


@pytest.mark.parametrize(("divisor", "declared", "code"), [(20, plugin_erratum(), 2), (20, "", 2), (64, "", 0)])
def test_no_dispensation_is_given_if_she_would_now_touch(run, install, divisor, declared, code):
    install("mine", TOO_LITTLE)
    ukc.clear(transit(leg=POOR_SURVEY, policy=MINE), "out", pdf=False)
    install("mine", formula_source(f"Squat(bow=speed**2 / {divisor})") + declared, "2.0")
    result = run("dispense", 1, "--by", "HM", "--reason", "Calm", "--condition", "Tugs", "--no-pdf")
    assert result.code == code and ("would touch bottom" in result.err) == bool(code)


LATE = ("--at", "2027-01-15T11:40Z")
"""On the example port's bar she is then 0.09 m short of its 0.30 m."""


def dispense(run, *options):
    return run(
        "dispense", 1, "--by", "HM", "--reason", "Sounded", "--condition", "Tugs", "--no-pdf", "--json", *options
    )


def test_it_can_be_read_without_the_refusal_beside_it(run, port):
    run("clear", port / "transit.yaml", *LATE, "--no-pdf")
    (file,) = dispense(run).json["files"]
    page = Path(file).read_text(encoding="utf-8")
    wanted = [
        "at most 10.30 m forward and at most 10.50 m aft",
        "Main Channel, inbound",
        "15 Jan 2027 11:40 GMT",
        "Tugs",
    ]
    wanted += ["The Bar: enter after 12:04, be clear by 12:16, at most 7.5 kn", "0.09 m short of Direction 4.3"]
    assert [each for each in wanted if each not in page] == []
    assert record_in(file)["assessment"]["legs"][1]["gate"]["least_water_level_m"] == pytest.approx(4.374)
    assert "0.21 m" in run("archive", "show", 2).out and ukc.audit().ok


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("port.yaml", "depth: 8.2 m", "depth: 6 m", "she would touch bottom"),
        ("port.yaml", "depth: 8.2 m", "depth: 7.9 m", "the allowances use up"),
        ("port.yaml", "depth: 8.2 m", "depth: 8.1 m", "worse than"),
        ("port.yaml", "depth: 8.2 m", "depth: 9 m", "needs no dispensation"),
        ("port.yaml", "clearance: 46 m", "clearance: 30 m", "she would strike Narrows Bridge"),
        (
            "port.yaml",
            "Exemplar Bar: tide.csv",
            "Exemplar Bar: {file: tide.csv, surge: -2 m}",
            "she would touch bottom",
        ),
        ("port.yaml", "tide: Town Quay", "water_level: 0 m", "she would touch bottom"),
        ("port.yaml", "name: Town Reach", "name: Old Reach", "legs of her route have changed"),
        ("port.yaml", "name: Port Exemplar", "name: Port Other", "the port file is that of Port Other"),
        ("policy.yaml", "at_most: 6 kn", "at_most: 4 kn", "worse than"),
    ],
)
def test_it_is_assessed_again_on_the_ports_data_as_they_are_now(run, port, file, old, new, words):
    run("clear", port / "transit.yaml", *LATE, "--no-pdf")
    edit(port / file, old, new)
    result = dispense(run)
    assert result.code == 2 and words in " ".join(result.err.split()) and ukc.audit().records == 1


def test_it_asks_for_the_port_file_where_that_is_not_known(run, port):
    run("clear", port / "transit.yaml", *LATE, "--no-pdf")
    moved = port.rename("moved")
    assert "--port" in dispense(run).err and dispense(run, "--port", moved / "port.yaml").code == 0


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"leg": {"depth": "14 m", "speed": "10 kn", "channel": {"type": "canal", "width": "24 m"}}}, "critical speed"),
        ({"leg": {"depth": "30 m", "speed": "24 kn", "channel": "unrestricted"}}, "too fast for every squat formula"),
        ({"leg": {"wind_speed": "40 kn"}}, "Give her GM and windage area"),
        ({"leg": {"wave_height": "1 m"}}, "Give a wave_factor"),
        (
            {"leg": {"overhead": {"name": "Cable", "clearance": "20 m", "reference_level": "0 m"}}},
            "Give her air draught",
        ),
        ({"leg": on_tide(str(EXAMPLE_PORT / "tide.csv")), "departure": "2031-01-01T00:00Z"}, "Give a tide"),
        ({"leg": {"current": "-8 kn"}}, "no times can be stated"),
    ],
)
def test_none_is_given_where_she_might_touch(run, changes, words):
    ukc.clear(transit(**changes), "out", pdf=False)
    result = dispense(run)
    assert result.code == 2 and words in " ".join(result.err.split())


def test_none_is_given_where_a_guarding_formula_would_ground_her(run, install):
    install("mine", formula_source("Squat(bow=speed**2 / 20)", declared="envelope=[Limit('speed', at_most=1)]"))
    ukc.clear(transit(policy=MINE), "out", pdf=False)
    assert "with its squat of 3.20 m she would have no net clearance" in dispense(run).err


@pytest.mark.parametrize(("waves", "code"), [("0.27 m", 2), ("0.1 m", 0)])
def test_an_assumed_value_is_a_bar_only_if_she_fails_with_it(run, waves, code):
    ukc.clear(transit(leg={"wave_height": waves} | POOR_SURVEY), "out", pdf=False)
    assert dispense(run).code == code


@pytest.mark.parametrize(("depth", "code"), [("8.1 m", 2), ("10 m", 0)])
def test_where_no_formula_of_the_policy_covers_her_the_others_must_show_her_afloat(run, install, depth, code):
    install("mine", formula_source("Squat(bow=speed / 100)", declared="envelope=[Limit('lpp', at_most=50)]"))
    lax = [{"id": "lax", "quantity": "static_ukc", "at_least": "0.1 m"}]
    ukc.clear(transit(leg={"depth": depth}, rules=lax, policy={"formulas": ["mine"]}), "out", pdf=False)
    assert dispense(run).code == code


def with_an_amendment(port, siltation):
    amendment = {"name": "Port Exemplar Directions", "rules": [], "allowances": {"siltation": siltation}}
    write(port / "amendment.json", amendment)
    edit(port / "transit.yaml", "route:", "policy: amendment.json\nroute:")


def test_a_transits_own_policy_counts_though_it_has_the_name_of_the_ports(run, port):
    with_an_amendment(port, "0.25 m")
    run("clear", port / "transit.yaml", *LATE, "--no-pdf")
    assert "0.19 m short" in Path(dispense(run).json["files"][0]).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("file", "old", "new", "why"),
    [
        ("amendment.json", "0.2 m", "1 m", "amendment.json has changed"),
        ("ships/example-bulker.yaml", "38 m", "50 m", "particulars have changed"),
    ],
)
def test_none_is_given_once_another_of_her_files_has_changed(run, port, file, old, new, why):
    with_an_amendment(port, "0.2 m")
    run("clear", port / "transit.yaml", *LATE, "--no-pdf")
    edit(port / file, old, new)
    assert why in dispense(run).err


def test_none_rests_on_a_refusal_that_left_her_no_clearance(run, port):
    edit(port / "port.yaml", "depth: 8.2 m", "depth: 6.2 m")
    run("clear", port / "transit.yaml", *LATE, "--no-pdf")
    edit(port / "port.yaml", "depth: 6.2 m", "depth: 8.2 m")
    assert "Assess the transit again" in dispense(run).err and ukc.audit().records == 1


@pytest.mark.parametrize(
    "changes",
    [
        {"policy": {"allowances": {"wave_factor": 0.5}}},
        {"rules": [NET_RULE, {"id": "swell", "quantity": "swell_height", "at_most": "2 m"}]},
    ],
)
def test_a_swell_that_would_ground_her_is_not_dispensed_with(run, changes):
    ukc.clear(transit(weather={"swell_height": "4 m"}, **changes), "out", pdf=False)
    assert dispense(run).code == 2 and ukc.audit().records == 1


def test_it_leaves_a_limit_that_was_waived_no_further_open_and_asks_no_needless_water(run):
    rules = [
        {"id": "static", "quantity": "static_ukc", "at_least": "1 m"},
        {"id": "gm", "quantity": "gm", "at_most": "2 m"},
    ]
    ukc.clear(transit({"gm": "3 m"}, rules=rules), "out", pdf=False)
    allowed = record_in(dispense(run).json["files"][0])["assessment"]
    assert [(each["at_least"], each["at_most"]) for each in allowed["conditions"] if each["quantity"] == "gm"] == [
        (3, 3)
    ]
    assert allowed["legs"][0]["gate"]["least_water_level_m"] == pytest.approx(7.76 + 1 - 10)


def kept_by(conditions, forward, aft):
    hers = {"forward_draught": forward, "aft_draught": aft, "draught": max(forward, aft), "trim": aft - forward}
    return all(
        (each["at_least"] is None or hers[each["quantity"]] >= each["at_least"] - 1e-9)
        and (each["at_most"] is None or hers[each["quantity"]] <= each["at_most"] + 1e-9)
        for each in conditions
        if each["quantity"] in hers
    )


@pytest.mark.parametrize(
    "rules",
    [
        [NET_RULE | {"at_least": "3 m"}],
        [NET_RULE, {"id": "slow", "quantity": "speed", "at_most": "6 kn"}],
    ],
    ids=["short of water", "too fast"],
)
def test_it_allows_no_trim_that_leaves_less_than_was_accepted(run, rules):
    def her(forward, aft, level=0):
        ship = {"draught": {"forward": f"{forward} m", "aft": f"{aft} m"}, "block_coefficient": 0.75}
        return transit(ship, {"depth": "9.3 m", "speed": "9 kn", "water_level": f"{level} m"}, rules=rules)

    ukc.clear(her(7.58, 7.58), "out", pdf=False)
    (leg,) = (allowed := record_in(dispense(run).json["files"][0])["assessment"])["legs"]
    needed = 0.3 if len(rules) == 2 else leg["net_ukc_m"]
    lighter = [(round(7.58 - f, 2), round(7.58 - a, 2)) for f in (0, 0.1, 0.6, 2) for a in (0, 0.1, 0.6, 2)]
    kept = [each for each in lighter if kept_by(allowed["conditions"], *each)]
    assert (7.48, 7.48) in kept
    for each in kept:
        assert ukc.assess(her(*each, leg["gate"]["least_water_level_m"])).legs[0].net_ukc_m >= needed - 1e-6


def test_it_allows_no_sag_that_leaves_less_than_was_accepted(run):
    def her(forward, midships, aft):
        draught = {"forward": f"{forward} m", "midships": f"{midships} m", "aft": f"{aft} m"}
        return transit({"draught": draught}, rules=[NET_RULE | {"at_least": "3 m"}])

    ukc.clear(her(7.4, 7.8, 7.6), "out", pdf=False)
    allowed = record_in(dispense(run).json["files"][0])["assessment"]
    most = {each["quantity"]: each["at_most"] for each in allowed["conditions"]}
    assert (most["draught"], most["midships_draught"]) == (7.8, 7.8)
    ends = [each for each in ((7.4, 7.6), (7.2, 7.6), (7.4, 7.2), (7.0, 7.2)) if kept_by(allowed["conditions"], *each)]
    assert (7.0, 7.2) in ends
    for forward, aft in ends:
        midships = min(7.8, (forward + aft) / 2 + most.get("sag", 7.8))
        assert ukc.assess(her(forward, midships, aft)).legs[0].net_ukc_m >= allowed["legs"][0]["net_ukc_m"] - 1e-6

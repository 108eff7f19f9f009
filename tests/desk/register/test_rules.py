import pytest

import ukc
from support.forms import ChangeForm, words_of
from ukc.port.policies import shipped_policies

POLICY = "policy.yaml"


def rule(client, name=""):
    return ChangeForm(client, "rule", within=POLICY, of=name)


def test_a_new_rule_reads_back_in_plain_words(master, cleared, verdict):
    where = {"when1.quantity": "leg", "when1.comparison": "is", "when1.bound": "The Bar"}
    form = rule(master).preview(where, quantity="net_ukc", comparison="at_least", bound="2 m; 10% of draught")
    assert form.changes == [
        "Port Exemplar Directions: rule net-ukc is added. Where the leg is The Bar, the net clearance must be "
        "at least the greater of 2 m and 10% of draught."
    ]
    assert "What the policy check finds" in form.text and "Test cases" in form.text and cleared in form.text
    form.save()
    assert verdict() == "refused"
    rule(master, "net-ukc").preview(outcome="refer").save(confirm="laxer rules")
    assert verdict() == "referred"
    ChangeForm(master, "removal", what="rule", of="net-ukc", within=POLICY).save(confirm="laxer rules")
    assert verdict() == "approved"


@pytest.mark.parametrize(
    "typed, field",
    [
        ({"bound": "ample"}, "bound"),
        ({"bound": "6 kn"}, "bound"),
        ({"bound": ""}, "bound"),
        ({"id": "alongside"}, "id"),
        ({"when2.quantity": "zone", "when2.comparison": "is", "when2.bound": "saa"}, "when2.bound"),
        ({"when2.quantity": "zone"}, "when2.bound"),
    ],
)
def test_a_slip_stands_beside_its_field(master, typed, field):
    form = rule(master, "under-way").preview(typed)
    assert field in form.errors and form.values.items() >= typed.items()


def test_a_laxer_rule_must_be_confirmed_and_shows_the_case_that_it_breaks(master):
    form = rule(master, "under-way").preview(bound="0.03 m")
    assert "laxer rules" in form.press("save", reason="A direction").errors["confirm"] and "FAILS" in form.text
    assert "confirm" not in form.preview(bound="0.5 m").values


def test_the_policy_checks_findings_stand_beside_the_rules(master):
    assert "It finds no slip" in master.get("/policy").text
    rule(master, "under-way").preview(comparison="at_most").save(confirm="laxer rules")
    assert "It finds no slip" not in master.get("/policy").text


def test_a_rule_from_a_later_date(master, cleared, verdict):
    form = rule(master, "under-way").preview(bound="3 m", takes_effect="2027-01-16T18:00")
    assert "Would no longer hold" not in form.text and "confirm" not in form.values and "FAILS" in form.text
    form.save()
    assert (verdict(), verdict(departure="2027-01-16T23:00Z")) == ("approved", "refused")
    assert "cannot be tried" not in master.get("/policy").text and ukc.audit().ok
    ChangeForm(master, "undoing", of=2).save(confirm="laxer rules")
    assert verdict(departure="2027-01-16T23:00Z") == "approved"


def test_a_stricter_rule_does_not_lapse_when_a_later_version_begins(master, verdict):
    rule(master, "alongside").preview(bound="0.9 m", takes_effect="2027-01-15T18:00").save()
    rule(master, "under-way").preview(bound="3 m").save()
    assert verdict() == verdict(departure="2027-01-15T22:00Z") == "refused"


def test_allowances_and_the_policys_text(master, verdict):
    form = ChangeForm(master, "policy", within=POLICY).preview({"allowances.tide_prediction": "1.5"})
    assert form.save() == ["Port Exemplar Directions: allowance tide prediction 0.1 m to 1.5 m."]
    assert verdict() == "refused"
    form = ChangeForm(master, "policy-text", within=POLICY)
    text = form.values["text"]
    assert form.preview(text=text.replace("quantity: speed", "quantity: sped")).errors["text"].startswith("Line ")
    form.preview(text=text.replace("1.5 m", "0.1 m")).save(confirm="laxer rules")
    assert verdict() == "approved"


def test_test_cases(master):
    form = ChangeForm(master, "case", within=POLICY)
    assert "given" in form.preview(title="Too little.", verdict="approved", given="net_ukc: 3 kn").errors
    form.preview(given="net_ukc: 0.1 m").save()
    assert "FAILS</td><td>Too little." in words_of(master.get("/policy"))
    ChangeForm(master, "case", within=POLICY, of="Too little.").preview(verdict="refused").save()
    assert "FAILS" not in master.get("/policy").text
    ChangeForm(master, "removal", what="case", of="Too little.", within=POLICY).save()
    assert "Too little." not in master.get("/policy").text


@pytest.mark.parametrize("shipped", shipped_policies())
def test_every_shipped_policy_can_be_taken_and_its_forms_lose_nothing(master, desk, shipped):
    ChangeForm(master, "shipped-policy").preview(shipped=shipped).save()
    own = desk.port.policies[1]
    assert "FAILS" not in master.get("/policy").text and "cannot be tried" not in master.get("/policy").text
    for each in own.policy.rules[:4]:
        form = ChangeForm(master, "rule", within=str(own.path), of=each.id).preview(source="Ours")
        assert len(form.changes) == 1 and "source" in form.changes[0] and "confirm" not in form.values
    assert ChangeForm(master, "removal", what="policy", of="It", within=str(own.path)).changes == [
        f"The policy {own.policy.title} is removed."
    ]


def dated(client, version, name, day, **typed):
    path = str(client.app.state.desk.port.policies[version].path)
    form = ChangeForm(client, "rule", within=path, of=name)
    return form.preview(typed | ({"takes_effect": f"2027-01-{day}T00:00"} if day else {}))


def test_a_dated_change_is_compared_with_the_version_that_it_replaces(master):
    dated(master, 0, "under-way", 20, bound="0.9 m").save()
    easing = dated(master, 1, "under-way", 25, bound="0.3 m")
    assert "confirm" in easing.values and "at least 0.9 m.” It now says" in " ".join(easing.changes)
    assert "under-way" not in " ".join(dated(master, 1, "alongside", 25, bound="0.9 m").changes)
    assert "from 20 Jan 2027" in dated(master, 1, "alongside", None, bound="0.9 m").changes[0]


def test_versions_keep_their_order_their_cases_and_one_name(master, desk, verdict):
    dated(master, 0, "narrows-stream", 20, source="Later").save()
    dated(master, 0, "harbour-speed", 13, source="Sooner").save()
    assert [each.policy.version[-11:] for each in desk.port.policies] == ["2027.1", "13 Jan 2027", "20 Jan 2027"]
    assert "FAILS" not in master.get("/policy").text
    middle, last = (str(each.path) for each in desk.port.policies[1:])
    ChangeForm(master, "policy", within=middle).preview(name="Byelaws").save()
    ChangeForm(master, "removal", what="policy", of="It", within=last).save(confirm="laxer rules")
    assert {each.policy.name for each in desk.port.policies} == {"Byelaws"}
    assert verdict() == verdict(departure="2027-01-29T08:00Z", ship={"known": "Example Bulker", "draught": "7 m"})
    assert verdict() == "approved"


def test_a_rule_with_its_own_dates_goes_only_into_the_versions_that_it_reaches(master, desk):
    week = {"in_force.from": "2027-01-16", "in_force.before": "2027-01-18", "temporary": "yes"}
    dated(master, 0, "", None, id="first", bound="1 m", **week).save()
    dated(master, 0, "alongside", 20, bound="0.9 m").save()
    dated(master, 0, "", None, id="second", bound="1.1 m", **week).save()
    assert [len(each.policy.rules) for each in desk.port.policies] == [9, 7]

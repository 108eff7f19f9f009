"""The form asks for what the policies use, and for no more."""

import re

import ukc
from support import edit
from support.desk import FORM
from ukc.desk.app import create_app
from ukc.desk.state import Desk

ANSWERS = {"ship.loading": "laden", "tugs": "2", "weather.visibility": "1,5", "facts.dangerous_goods": "no"}
ASKABLE = {*ANSWERS, "ship.deadweight", "cross_current", "position"}


def asked_on(page):
    return ASKABLE & {*re.findall(r'<(?:input|select)[^>]* name="([^"]*)"', page.text)}


def test_a_port_whose_rules_use_none_is_asked_for_none(visitor):
    assert asked_on(visitor("harbour-master").get("/")) == set()


def test_the_answers_are_assessed_and_signed_and_come_back_to_the_form(asking_port, visitor):
    master = visitor("harbour-master")
    form = master.get("/")
    assert asked_on(form) == ANSWERS.keys() and "Dangerous goods &lt;aboard&gt;?" in form.text
    assert "the rule needs the visibility" in master.get("/assessment", params=FORM).text
    assert "requires at least 2" in master.get("/assessment", params=FORM | ANSWERS | {"tugs": "1"}).text
    assert 'id="tugs-error"' in master.get("/assessment", params=FORM | ANSWERS | {"tugs": "two"}).text

    entry = master.submit(master.get("/assessment", params=FORM | ANSWERS), "/clearances")
    assert "The number of tugs is at least 2 on Town Reach." in entry.text
    assert [(each.verdict, each.outcome) for each in ukc.audit().entries] == [("approved", "reproduced")]
    again = master.get("/", params={"replacing": entry.url.path.rpartition("/")[2]}).text
    filled = dict(re.findall(r'name="([^"]*)" value="([^"]+)"', again))
    assert (filled["tugs"], filled["weather.visibility"]) == ("2", "1.5")
    assert '"laden" selected' in again and '"no" selected' in again


def test_with_no_port_the_chosen_policy_says_what_is_read(desk, visitor):
    client = visitor("harbour-master")
    portless = type(client)(create_app(Desk(desk.office, None)), cookies=client.cookies)
    assert 'data-policies="example-vancouver-second-narrows"><div class="field"><label for="position"' in re.sub(
        r">\s+<", "><", portless.get("/").text
    )
    ship = {"name": "Trader", "lpp": "118", "beam": "17", "block_coefficient": "0.7"}
    ship |= {"draught.forward": "8.05", "draught.aft": "8.05", "water_density": "1.000"}
    leg = {
        "name": "Canal",
        "distance": "2",
        "depth": "14",
        "water_level": "0",
        "speed": "6",
        "channel.type": "unrestricted",
    }
    typed = {f"ship.{key}": each for key, each in ship.items()} | {f"legs[1].{key}": each for key, each in leg.items()}
    typed |= {"departure": "2027-01-15T09:30", "facts.bow_thruster": "no"}
    pages = [
        portless.get("/assessment", params=typed | {"policy": each}).text
        for each in ("example-st-lawrence-seaway", "net-1.0m")
    ]
    assert "<title>Refused" in pages[0] and "<title>Approved" in pages[1]


def test_a_window_that_darkness_closes_says_so(port, visitor):
    edit(port / "policy.yaml", "rules:\n", "rules:\n  - {id: by-day, quantity: daylight, is: true}\n")
    edit(port / "port.yaml", "chart_datum:", "position: 50.10 70.0\nchart_datum:")
    edit(port / "port.yaml", "Europe/London", "UTC")
    assert "closed by darkness" in visitor("harbour-master").get("/assessment", params=FORM).text

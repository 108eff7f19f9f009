import re
import subprocess

import pytest

import ukc
from support import edit, program
from support.desk import CALL

IN_FEET = CALL | {
    "ship": {"known": "Example Bulker", "draught": {"forward": "34' 0", "aft": "34-06 ft"}},
    "weather": {"wave_height": "2 ft", "wind_speed": "F4"},
}


def pages_of(pdf):
    text = subprocess.check_output([program("pdftotext"), "-layout", pdf, "-"], encoding="utf-8")
    return [" ".join(each.split()) for each in text.split("\f")]


def with_a_dozen_legs(port):
    leg = (
        "    - {{name: Upper Reach Number {0}, zone: harbour, distance: 0.2 NM, depth: 9.{0} m, catzoc: A1, "
        "speed: 5 kn, channel: {{type: canal, width: 20{0} m}}, tide: Town Quay, water_density: 1.00{0} t/m3, "
        "sheltered: true}}\n"
    )
    edit(port / "port.yaml", "      speed: 5 kn\n\n", f"      speed: 5 kn\n{''.join(map(leg.format, range(8)))}\n")


def test_a_dozen_legs_fit_the_first_page_and_the_formulas_are_not_on_it(port, monkeypatch):
    monkeypatch.setenv("UKC_DESK_URL", "https://desk.example.org/")
    with_a_dozen_legs(port)
    clearance = ukc.clear(port / "transit.yaml", "out")
    card, annex, *others = pages_of(clearance.files[1])
    wanted = [
        "Example Bulker may leave from",
        "10.30 m forward, 10.50 m aft",
        "12 Upper Reach Number 7",
        "Narrows Bridge",
    ]
    assert [each for each in (*wanted, "Is it still in force?", "Signing key") if each not in card] == []
    assert "She keeps to mid-channel on legs 2 to 12." in card
    assert annex.startswith("Annex A") and "GOVERNS" in " ".join(others) and not re.search("GOVERNS|ukc verify", card)
    assert f'href="https://desk.example.org/card/{clearance.id}/' in clearance.files[0].read_text()


def test_the_table_of_gates_has_the_figures_of_their_sentences(port):
    clearance = ukc.clear(port / "transit.yaml", "out")
    card = " ".join(re.sub("<[^>]*>", " ", clearance.files[0].read_text().partition("Annex A")[0]).split())
    for gate in (each for each in clearance.assessment.conditions if each.quantity == "speed"):
        times, others = re.findall(r"\d\d:\d\d", gate.text), re.findall(r"[\d.]+ (?:kn|m)\b", gate.text)
        assert re.search(".{0,26}".join(map(re.escape, [gate.leg, *times, *others])), card), gate.text


@pytest.mark.parametrize(("clock", "title"), [("09:30", "Transit clearance"), ("11:40", "Refusal of transit")])
def test_plain_labels(port, clock, title):
    plan = ukc.load_transit(port / "transit.yaml", departure=f"2027-01-15T{clock}Z")
    page = ukc.clear(plan, "out", pdf=False).files[0].read_text().rpartition("<!--ukc")[0]
    assert f"<h1>{title}</h1>" in page and "under-way" not in page
    assert "Direction 4.3: “Where the ship is under way, the net clearance must be at least 0.3 m.”" in page


def test_a_port_in_feet_reports_in_feet_and_records_in_si(port, run):
    edit(port / "port.yaml", "timezone: Europe/London", "timezone: America/Chicago\nunits: feet")
    clearance = ukc.clear(ukc.load_transit(IN_FEET, port=port / "port.yaml"), "out")
    card, *annex = pages_of(clearance.files[1])
    assert "at most 34 ft 0 in forward and at most 34 ft 6 in aft" in card and "03:30 to 04:37 CST" in card
    # Only what was given in metres shows them: a limit in brackets, a rule's own sentence, and a file's notes.
    assert re.findall(r"(?<![(\d.])[\d.]+ m\b", card) == [] and "Charted depth 26 ft 10 in" in " ".join(annex)
    record = run("archive", "show", 1, "--json").json["record"]
    assert float(record["transit"]["ship"]["draught"]["aft"].removesuffix(" m")) == pytest.approx(10.5156)
    assert ukc.audit().counts == {"reproduced": 1}


def test_a_budget_in_inches_adds_up(port, run):
    edit(port / "port.yaml", "chart_datum: LAT", "chart_datum: LAT\nunits: feet")
    budgets = run("check", port / "transit.yaml", "--details").out.split("Clearance budget at")[1:]
    for budget in budgets:
        balance, lines = (
            0,
            re.findall(r"(?m)^\s*([A-Z][a-z ]+?) +([+−]?)(?:(\d+) ft )?(\d+) in", budget.split("Rules")[0]),
        )
        for label, sign, feet, inches in lines:
            figure = (int(feet or 0) * 12 + int(inches)) * (-1 if sign == "−" else 1)
            if label in ("Static clearance", "Dynamic clearance", "Net clearance"):
                assert figure == balance
            else:
                balance += figure
        assert len(lines) > 10
    assert len(budgets) == 4

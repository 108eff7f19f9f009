"""A duty day in a real browser. Every page that it reaches must fit the screen, and satisfy axe-core."""

import re
import time
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from playwright.sync_api import expect

import ukc
from support import ROOT, edit, unavailable
from support.desk import CALL, PASSWORD
from support.mail import body_of
from support.register import imported
from ukc.api.accounts import accounts_of
from ukc.api.offices import open_office
from ukc_example_port.predictions import write_predictions

AXE = ROOT / "build" / "axe" / "node_modules" / "axe-core" / "axe.min.js"
PILOT = "pilot@example.org"
OTHER_PAGES = (
    *("/wall", "/archive", "/port", "/port/history", "/ships", "/tides", "/policy", "/formulas", "/audit", "/verify"),
    *(
        "/accounts",
        "/gauges",
        "/password",
        "/port/change/route?of=Main+Channel",
        "/port/survey?of=Main+Channel",
        "/port/change/ship",
        "/port/change/tide",
        "/card/1/x",
    ),
)
# A word is broken if its letters lie on two lines. Addresses and digests have no other place to break.
LAYOUT_FAULTS = """() => {
  const faults = [], words = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), range = new Range();
  if (document.documentElement.scrollWidth > innerWidth) faults.push("the page scrolls sideways");
  for (const each of document.querySelectorAll(".scroll"))
    if (each.scrollWidth > each.clientWidth + 1) faults.push(`a table scrolls: ${each.innerText.slice(0, 40)}`);
  while (words.nextNode()) {
    if (words.currentNode.parentElement.closest(".address, svg, textarea")) continue;
    for (const word of words.currentNode.data.matchAll(/[A-Z][a-z]{3,}/g)) {
      range.setStart(words.currentNode, word.index);
      range.setEnd(words.currentNode, word.index + word[0].length);
      if (range.getClientRects().length > 1) faults.push(`${word[0]} is broken`);
    }
  }
  return faults;
}"""
VIOLATIONS = (
    """async () => (await axe.run({iframes: false})).violations.map(each => `${each.id}: ${each.nodes[0].html}`)"""
)


class Person:
    def __init__(self, browser, url, width):
        self.page, self.url = browser.new_page(viewport={"width": width, "height": 850}), url
        self.page.clock.install()

    def open(self, path):
        self.page.goto(self.url + path)
        self.look()

    def look(self):
        self.page.wait_for_load_state()
        self.page.evaluate(AXE.read_text(encoding="utf-8"))
        assert [*self.page.evaluate(LAYOUT_FAULTS), *self.page.evaluate(VIOLATIONS)] == [], self.page.url

    def fill(self, typed):
        for label, text in typed.items():
            field = self.page.get_by_label(re.compile(f"^{label}")).locator("visible=true").first
            field.select_option(text) if field.evaluate("field => field.tagName") == "SELECT" else field.fill(text)

    def press(self, name, then=None):
        self.page.locator("a, button, summary").locator("visible=true").get_by_text(name).first.click()
        if then:
            self.sees(then)
            self.look()

    def sees(self, words):
        expect(self.page.get_by_text(words).locator("visible=true").first).to_be_visible()

    def log_in(self, name, then):
        self.fill({"Name": name, "Password": PASSWORD})
        self.page.keyboard.press("Enter")
        self.sees(then)


@pytest.fixture
def high_water(run, port, mailbox):
    """A port with today's tide, and a departure that is good for a deep ship within the day."""
    if not AXE.exists():
        unavailable("axe-core is not installed; 'make test' gets it with npm")
    now = datetime.now(UTC).replace(minute=0, second=0, microsecond=0)
    write_predictions(port, now - timedelta(days=2), 20)
    edit(port / "port.yaml", "Europe/London", "Atlantic/Reykjavik")
    imported(run, port)
    with closing(open_office()) as office:
        for role in ("officer", "harbour-master"):
            accounts_of(office).add(role, role, PASSWORD)
    tides = ukc.max_draught_by_tide(ukc.load_transit(CALL), now + timedelta(hours=3), now + timedelta(hours=17))
    return tides[0].departure


def wait_for(mailbox, count):
    deadline = time.monotonic() + 120
    while len(mailbox.messages) < count and time.monotonic() < deadline:
        time.sleep(0.2)
    return mailbox.statuses(PILOT)


@pytest.mark.parametrize("width", [1280, 390])
def test_a_duty_day(page, serve, high_water, mailbox, width):
    url = serve()["url"]
    officer, master, pilot = (Person(page.context.browser, url, width) for _ in range(3))
    call = {"Departs": f"{high_water:%Y-%m-%dT%H:%M}", "Route": "Main Channel", "Direction": "inbound"}

    officer.open("/")
    officer.log_in("officer", "Movements")
    officer.press("Enter the weather", "It lapses after")
    officer.fill({"Wind": "SW F4", "Significant": "0,8", "Surge": "-0.1", "It lapses": "24"})
    officer.press("Save the weather", "Wind 16 kn, waves 0.80 m, water 0.10 m BELOW")

    # The first ship: a slip, the Back button, and a hand-over.
    officer.fill(call | {"Ship": "Example Bulker", "Draught forward": "9m20", "Draught aft": "3.9"})
    officer.press(re.compile("^Assess$"), "Is this right?")
    officer.page.go_back()
    expect(officer.page.get_by_label("Draught forward")).to_have_value("9m20")
    officer.fill({"Draught aft": "30' 6"})
    officer.press(re.compile("^Assess$"), "Example Bulker may leave")
    officer.press("Hand over to the harbour master")
    officer.press("Hand it over", "To be decided")

    master.open(officer.page.get_by_role("link", name="Open the assessment").get_attribute("href"))
    master.log_in("harbour-master", "Handed over by officer")
    master.press("Issue this clearance", "Email it to")
    master.fill({"Email it to": PILOT})
    master.press("Sign and issue", "For the pilot and the agent")
    entry = master.page.url.removeprefix(url)
    pilot.open(master.page.locator("a.address").get_attribute("href").removeprefix(url))
    pilot.sees("It is in force")
    assert wait_for(mailbox, 1) == ["APPROVED"]

    # Two more, from the day's traffic.
    rows = (f"Example {name},5.5,Main Channel,outbound,{high_water:%Y-%m-%d %H:%M}" for name in ("Trader", "Feeder"))
    table = "\n".join(["ship,draught (m),route,direction,departure (local)", *rows]).encode()
    master.open("/traffic")
    master.page.locator("#file").set_input_files({"name": "day.csv", "mimeType": "text/csv", "buffer": table})
    master.press("Look it over", "2 rows")
    master.press("Sign and issue those chosen", "Issued as")
    master.press("Go to the board", "Example Feeder")
    expect(master.page.locator(".badge.approved")).to_have_count(3)

    # A shoal. The officer's board and the pilot's card show it with nobody touching them.
    master.open("/port/change/notice")
    master.fill({"Number or title": "Shoal after the gale", "Leg": "The Bar", "A shoal": "6"})
    master.press("Preview", "Would no longer hold")
    master.fill({"Why it is changed": "The pilot's report"})
    master.press("Sign and save", "Signed and saved")
    for person in (officer, pilot):
        person.page.clock.fast_forward(16_000)
        person.sees("no longer holds")
        person.look()
    assert wait_for(mailbox, 2) == ["APPROVED", "NO LONGER HOLDS"]

    master.open("/")
    master.page.locator("tbody", has_text="Example Bulker").get_by_role("link", name="Revoke…").click()
    master.sees("Reassess and supersede")
    master.look()
    master.press("Sign the revocation", "Revokes")
    assert wait_for(mailbox, 3)[2:] == ["REVOKED"] and "on The Bar" in body_of(mailbox.messages[2])
    master.open(entry)
    master.press("Read the report", "She must not sail on it")
    pilot.page.clock.fast_forward(16_000)
    pilot.sees("She must not sail on it")

    master.open("/planning")
    master.fill({"Ship": "Example Trader", "Route": "Main Channel", "Direction": "inbound"})
    master.press("How deep on each tide?", "She keeps her trim")
    master.press("When can she come?", "When she can come")
    for path in OTHER_PAGES:
        master.open(path)
    with master.page.expect_download() as download:
        master.page.goto(url + entry)
        master.press("Download HTML")
    download.value.save_as("report.html")
    pilot.page.goto(Path("report.html").resolve().as_uri())
    pilot.look()

    # A board that can no longer refresh says so.
    officer.page.context.clear_cookies()
    officer.page.clock.fast_forward(16_000)
    officer.sees("not being kept up to date")
    assert ukc.audit().ok

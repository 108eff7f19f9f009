"""Two desks side by side: one that is idle, and one with 200 standing clearances."""

import time
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx
from measuring import in_turns, seconds, show, use_home
from serving import CALL, PASSWORD, running_desk

from ukc.api import issuing, plans, register, weather
from ukc.api.accounts import accounts_of
from ukc.desk.access import SESSION_COOKIE
from ukc.office.issuing import Office
from ukc.port.starters import write_starters
from ukc_example_port.predictions import write_predictions

CLEARANCES = 200
NOW = datetime.fromtimestamp(time.time() // 60 * 60, UTC)


def build(folder: Path, clearances: int) -> Office:
    write_starters(folder, whole_port=True)
    write_predictions(folder, NOW - timedelta(days=2), 30)
    office = Office(folder / "home", pdf=False)
    register.save(office, register.proposal_from_files(office, folder / "port.yaml"), by="HM", reason="The start")
    for number in range(clearances):
        ship = {"known": "Example Trader", "name": f"Caller {number}", "draught": "4.5 m"}
        call = CALL | {"ship": ship, "departure": NOW + timedelta(minutes=60 + 20 * number)}
        stored = issuing.issue(office, plans.load_request(call, office.register.current()), by="HM")
        assert stored.record.facts.verdict == "approved"
    return office


def fetch(client: httpx.Client, path: str) -> str:
    return client.get(path).raise_for_status().text


with TemporaryDirectory() as name, ExitStack() as stack:
    clients = []
    for folder, count in ((Path(name, "idle"), 0), (Path(name, "busy"), CLEARANCES)):
        use_home(folder / "home")
        office = build(folder, count)
        accounts_of(office).add("HM", "harbour-master", PASSWORD)
        clients.append(client := stack.enter_context(running_desk(folder)))
        client.cookies[SESSION_COOKIE] = accounts_of(office).log_in("HM", PASSWORD, "") or ""
    idle, busy = clients

    first = seconds(lambda: fetch(busy, "/"))
    assert fetch(busy, "/").count("Caller ") >= CLEARANCES
    full, empty, plain = in_turns(
        lambda: fetch(busy, "/"), lambda: fetch(idle, "/"), lambda: fetch(busy, "/password"), rounds=201
    )
    show(f"the board of {CLEARANCES}, over the {empty * 1000:.1f} ms of an empty board", full / empty, "at most 3")
    show(f"the same, over the {plain * 1000:.1f} ms of a page with only a form", full / plain, "at most 3")
    show("its first answer, which checks every clearance, s", first)
    issuing.revoke(office, "1", None, by="HM", reason="Cancelled")
    show("its first answer after a revocation, s", seconds(lambda: fetch(busy, "/")))
    weather.enter_weather(office, office.register.current(), {"surge": "-0.2 m", "hours": "24"}, "HM")
    show("its first answer after new weather, s", seconds(lambda: fetch(busy, "/")))

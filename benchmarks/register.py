"""Two desks side by side: one with one revision and one ship, and one with 5,000 revisions and 2,000 ships."""

import json
import os
import subprocess
from collections.abc import Callable
from contextlib import ExitStack
from datetime import timedelta
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx
from measuring import START, UKC, in_turns, show, use_home
from serving import CALL, PASSWORD, running_desk

from ukc.api import editing, register
from ukc.api.accounts import accounts_of
from ukc.desk.access import SESSION_COOKIE, csrf_token
from ukc.office.issuing import Office
from ukc.port.starters import write_starters
from ukc_example_port.predictions import write_predictions

REVISIONS, SHIPS = 5000, 2000
ASSESSMENT = (
    "/assessment?ship=Example+Feeder&ship.draught.forward=9&ship.draught.aft=9&route=Main+Channel&direction=inbound"
    "&departure=2027-01-15T09:30&weather.wave_height=0.8"
)
PAGES = ("/", ASSESSMENT, "/archive", "/port", "/port/history", "/ships", "/tides", "/policy", "/port/change/sounding")


def build(folder: Path, revisions: int, ships: int) -> Office:
    """Every revision is a real one, made as the desk makes it."""
    write_starters(folder, whole_port=True)
    write_predictions(folder, START - timedelta(days=1), 370)
    for other in ("bulker", "trader"):
        (folder / "ships" / f"example-{other}.yaml").unlink()
    particulars = (folder / "ships" / "example-feeder.yaml").read_text()
    for number in range(1, ships):
        (folder / "ships" / f"{number}.yaml").write_text(particulars.replace("Example Feeder", f"Caller {number}"))
    office = Office(folder / "home", pdf=False)
    register.save(office, register.proposal_from_files(office, folder / "port.yaml"), by="HM", reason="The start")
    for last in range(1, revisions):
        draft = editing.draft_of(office, last)
        editing.routes.enter_sounding(draft, "The Bar", {"depth": f"{8.2 + (revisions - last - 1) / 1e4:.4f} m"}, None)
        register.save(office, editing.propose(office, draft, last), by="HM", reason="A survey", confirmed="more water")
    return office


def log_in(client: httpx.Client, office: Office) -> None:
    accounts = accounts_of(office)
    accounts.add("HM", "harbour-master", PASSWORD)
    client.headers["Authorization"] = f"Bearer {accounts.new_token('HM')[1]}"
    client.cookies[SESSION_COOKIE] = accounts.log_in("HM", PASSWORD, "") or ""
    client.post("/api/v1/clearances", json=CALL, headers={"Idempotency-Key": "standing"}).raise_for_status()


def preview(client: httpx.Client, office: Office) -> httpx.Response:
    typed = {"leg": "The Bar", "depth": "8", "base": register.last_revision(office)}
    return client.post("/port/change/sounding", data=typed | {"csrf": csrf_token(client.cookies[SESSION_COOKIE])})


def cold_check(office: Office, transit: Path) -> None:
    environment = os.environ | {"UKC_HOME": str(office.home)}
    subprocess.run([*UKC, "check", transit], env=environment, stdout=subprocess.DEVNULL, check=True)


with TemporaryDirectory() as name, ExitStack() as stack:
    desks = []
    for folder, *size in ((Path(name, "small"), 1, 1), (Path(name, "large"), REVISIONS, SHIPS)):
        use_home(folder / "home")
        office = build(folder, *size)
        log_in(client := stack.enter_context(running_desk(folder)), office)
        desks.append((client, office))

    def compare(what: str, send: Callable[[httpx.Client, Office], httpx.Response]) -> None:
        small, large = in_turns(*(lambda desk=each: send(*desk).raise_for_status() for each in desks), rounds=61)
        show(f"{what}, over the {small * 1000:.1f} ms with one", large / small, "at most 1.2")

    for path in PAGES:
        compare(path.partition("?")[0], lambda client, _, path=path: client.get(path))
    compare("an assessment by the API", lambda client, _: client.post("/api/v1/assessments", json=CALL))
    compare("the preview of a sounding", preview)
    (call := Path(name, "call.json")).write_text(json.dumps(CALL))
    small, large = in_turns(*(partial(cold_check, office, call) for _, office in desks), rounds=11)
    show(f"a cold check, over the {small:.2f} s with one", large / small, "at most 1.2")
    show("the large archive, MB", (desks[1][1].home / "archive.sqlite").stat().st_size / 1e6)

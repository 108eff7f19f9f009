"""The example port in a register, and transits that name no port file."""

from contextlib import closing
from pathlib import Path

from support import write
from support.desk import CALL
from ukc.api import editing, register
from ukc.api.offices import open_office

SIGNED = ("--by", "HM", "--reason", "A survey")
DECIDED = (*SIGNED, "--no-pdf")


def imported(run, port, *options):
    result = run("port", "import", port / "port.yaml", *SIGNED, *options, "--json")
    assert result.code == 0, result.out
    return result.json


def history(run):
    return run("port", "history", "--json").json["revisions"]


def call_file(**changes):
    return write("call.json", CALL | changes)


def with_notices(port, *notices):
    with Path(port / "port.yaml").open("a") as file:
        file.write("\nnotices:\n" + "".join(f"  - {each}\n" for each in notices))
    return port


def sound(leg, depth):
    """Enters a sounding as the desk does, and gives the revision's number."""
    with closing(open_office(None, pdf=False)) as office:
        draft = editing.draft_of(office, follows := register.last_revision(office))
        editing.routes.enter_sounding(draft, leg, {"depth": depth}, None)
        proposal = editing.propose(office, draft, follows)
        return register.save(office, proposal, by="HM", reason="A survey", confirmed="more water").number

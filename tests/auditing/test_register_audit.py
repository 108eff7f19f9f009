"""Checkpoints, backups, restores and audits cover the register."""

import zipfile
import zlib
from dataclasses import replace
from pathlib import Path

import pytest

import ukc
from support import behind_its_back, edit
from support.desk import CALL
from support.register import call_file, history, imported, sound, with_notices
from ukc.api.plans import load_request, port_in_the_register
from ukc.archive.schema import documents, revisions
from ukc.plugins.catalogue import installed_catalogue
from ukc.port.ports import read_port
from ukc.record.signing import sha256

CLOSED = "{name: Regatta, leg: Town Reach, from: 2027-01-20T00:00Z, closed: true}"
SHOAL = "{name: Wreck, leg: The Bar, from: 2027-01-20T00:00Z, depth: 5 m}"


@pytest.fixture
def kept(database, run, port):
    """Three revisions, of which a clearance rests on the second."""
    imported(run, port)
    sound("The Bar", "8.15 m")
    ukc.clear(CALL, "out", pdf=False)
    sound("The Bar", "8.1 m")
    return database


def findings(*source, **options):
    audit = ukc.audit(*source, **options)
    found = {each.place: each.outcome for each in audit.entries if each.outcome not in ("reproduced", "verified")}
    assert audit.ok == (not found)
    return found


def test_an_honest_register_passes_everywhere(kept, run):
    assert run("archive", "backup", "all.zip", "--json").json["revisions"] == 3
    assert [ukc.audit(*source).revisions for source in ((), ("all.zip",), ("out",))] == [3, 3, 0]
    assert findings() == findings("all.zip") == findings("out") == {}
    assert "not compared with its revisions" in " ".join(ukc.audit("out").notes)


@pytest.mark.parametrize(
    "call",
    [
        {"direction": "outbound"},
        {"route": "Main Channel and a tide alongside", "speeds": {"The Bar": "7 kn"}, "tugs": 2},
        {"surge": "-0.2 m", "weather": {"wave_height": "1 m"}, "cross_current": "0.5 kn"},
        {"policy": "net-1.0m", "departure": "2027-01-21T02:00Z"},
    ],
)
def test_what_a_transit_may_add_is_no_finding(run, port, call):
    imported(run, with_notices(port, CLOSED, SHOAL))
    ukc.clear(CALL | call, "out", pdf=False)
    assert findings() == {}


@pytest.mark.parametrize(
    "file, old, new, named",
    [
        ("port.yaml", "depth: 8.2 m", "depth: 9.2 m", "the depth on The Bar"),
        ("port.yaml", "clearance: 46 m", "clearance: 50 m", "the overhead on The Narrows"),
        ("port.yaml", f"  - {SHOAL}\n", "", "the shoals on The Bar"),
        ("port.yaml", f"  - {CLOSED}\n", "", "the policy Notice Regatta"),
        ("port.yaml", "height: 0.2 m}", "height: 0.4 m}", "the tide at Town Quay"),
        ("port.yaml", "    - &reach", "  Other:\n    - &reach", "the legs of its route"),
        ("policy.yaml", "at_least: 0.3 m", "at_least: 0.2 m", "the policy Port Exemplar Directions"),
        ("current.csv", "current (kn)", "current (m/s)", "the current at The Narrows"),
    ],
)
def test_a_clearance_that_names_a_revision_but_used_other_data(run, port, file, old, new, named):
    imported(run, with_notices(port, CLOSED, SHOAL))
    edit(port / file, old, new)
    passed_off = replace(
        read_port(port / "port.yaml", installed_catalogue()), revision=port_in_the_register()[0].revision
    )
    ukc.clear(load_request(CALL, passed_off), "out", pdf=False)
    (entry,) = ukc.audit().entries
    assert entry.outcome == "differs" and "were not those of revision 1" in entry.detail and named in entry.detail


def test_a_clearance_on_a_revision_that_had_been_replaced(run, port, monkeypatch):
    imported(run, port)
    stale = ukc.load_transit(CALL)
    sound("The Bar", "7 m")
    monkeypatch.setattr("ukc.office.issuing._check_still_the_newest", lambda *given: None)
    ukc.clear(stale, "out", pdf=False)
    assert "revision 2 came before it" in ukc.audit().entries[0].detail and not ukc.audit().ok


def test_a_changed_document(kept, port):
    tide = documents.c.sha256 == sha256((port / "tide.csv").read_bytes())
    behind_its_back(kept, documents.update().where(tide).values(content=zlib.compress(b"another tide")))
    assert findings()["revision 1"] == "altered"


def test_a_changed_reason(kept):
    with kept.connect() as connection:
        other = connection.execute(revisions.select().where(revisions.c.number == 3)).one()
    behind_its_back(kept, revisions.update().where(revisions.c.number == 1).values(envelope=other.envelope))
    assert findings() == {"revision 1": "altered"}


def test_a_revision_that_is_taken_out(kept, run):
    behind_its_back(kept, revisions.delete().where(revisions.c.number == 2))
    assert findings() == {"revision 2": "missing"}
    assert run("archive", "backup", "all.zip").code == 2 and not Path("all.zip").exists()


def test_only_a_checkpoint_shows_that_the_last_revision_was_cut_off_or_replaced(kept, run):
    assert run("archive", "checkpoint", "--out", "point.json", "--json").json["revision"] == 3
    behind_its_back(kept, revisions.delete().where(revisions.c.number == 3))
    assert findings() == {} and findings(checkpoints=["point.json"]) == {"revision 3": "missing"}
    sound("The Bar", "8.3 m")
    assert findings(checkpoints=["point.json"]) == {"revision 3": "altered"}


def into_a_new_archive(monkeypatch):
    monkeypatch.setenv("UKC_DATABASE_URL", "sqlite:///restored.sqlite")


def test_a_restore_brings_back_the_register(kept, run, monkeypatch):
    before = history(run), run("check", call_file(), "--json").json
    run("archive", "backup", "all.zip")
    assert run("archive", "restore", "all.zip").code == 2
    into_a_new_archive(monkeypatch)
    assert run("archive", "restore", "all.zip", "--json").json["revisions"] == 3
    assert (history(run), run("check", call_file(), "--json").json) == before
    assert sound("The Bar", "8 m") == 4 and findings() == {}


@pytest.mark.parametrize("database", ["sqlite"], indirect=True)
@pytest.mark.parametrize("left_out", ["revisions/0000002", "revisions/0000003", "register/", "the tide"])
def test_a_bundle_with_part_of_its_register_left_out(kept, run, port, monkeypatch, left_out):
    left_out = sha256((port / "tide.csv").read_bytes()) if left_out == "the tide" else left_out
    run("archive", "backup", "all.zip")
    with zipfile.ZipFile("all.zip") as whole, zipfile.ZipFile("part.zip", "w") as part:
        for name in (each for each in whole.namelist() if left_out not in each):
            part.writestr(name, whole.read(name))
    assert findings("part.zip")
    into_a_new_archive(monkeypatch)
    assert run("archive", "restore", "part.zip").code == 2 and history(run) == []

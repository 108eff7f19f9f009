"""What the first release stored. Every later one must open, verify and replay it, so format-1/ is never edited."""

import re
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import ukc
from support import APPROVED
from support.desk import CALL
from support.register import imported

FROZEN = Path(__file__).with_name("format-1")
TRUST = [FROZEN / "port.pem"]
HISTORY = [
    # Its span was a minute too wide at each end, since its bar is a trench: see the erratum banks-lessened-squat.
    ("clearance", "approved", "standing", "corrected"),
    ("clearance", "referred", "dispensed", "reproduced"),
    ("dispensation", "referred", "standing", "verified"),
    ("clearance", "refused", "superseded", "reproduced"),
    ("clearance", "approved", "revoked", "reproduced"),
    ("revocation", None, "standing", "verified"),
]


def history(*source, **options):
    audit = ukc.audit(*source, checkpoints=[FROZEN / "checkpoint.json"], **options)
    return [(each.kind, each.verdict, each.status, each.outcome) for each in audit.entries]


@pytest.mark.parametrize("source", ["reports", "bundle.zip", "home/archive.sqlite"])
def test_it_audits_with_only_the_public_keys(source):
    assert history(FROZEN / source, trust=TRUST) == HISTORY


def test_its_home_opens_and_goes_on(run, home):
    shutil.copytree(FROZEN / "home", home)
    assert history() == HISTORY and all(ukc.verify(each).valid for each in (FROZEN / "reports").iterdir())
    for number in range(1, 7):
        for file in map(Path, run("archive", "get", number, "--json").json["files"]):
            assert file.read_bytes() == (FROZEN / "reports" / file.name).read_bytes()
    run("keys", "rotate")
    assert ukc.clear(APPROVED, "out", pdf=False, supersedes="2", reason="Lightened").number == 7
    assert run("revoke", 1, "--by", "HM", "--reason", "Shoaling", "--no-pdf").code == 0
    assert [run("archive", "show", number, "--json").json["record"]["format"] for number in (6, 7, 8)] == [1, 2, 2]
    assert ukc.verify(FROZEN / "reports" / f"clearance-{ukc.audit().entries[0].id}.html").status == "revoked"
    run("archive", "backup", "mixed.zip")
    for audit in (ukc.audit(checkpoints=[FROZEN / "checkpoint.json"]), ukc.audit("mixed.zip")):
        assert audit.counts == {"reproduced": 4, "corrected": 1, "verified": 3}
        assert set(re.findall("The code of (.+?) has changed", " ".join(e.detail for e in audit.entries))) == {
            "romisch"
        }


def test_its_archive_gains_a_register_and_loses_nothing(run, home, port):
    def rows():
        with closing(sqlite3.connect(home / "archive.sqlite")) as connection:
            tables = ("entries", "accounts", "credentials", "alembic_version")
            return [connection.execute(f"SELECT * FROM {each}").fetchall() for each in tables]

    shutil.copytree(FROZEN / "home", home)
    *before, schema = rows()
    run("keys", "rotate")
    imported(run, port)
    assert (schema, rows()) == ([("0002",)], [*before, [("0005",)]]) and history() == HISTORY
    clearance = ukc.clear(CALL, "out", pdf=False)
    assert (clearance.number, clearance.revision) == (7, 1) and history()[:6] == HISTORY and ukc.audit().ok


def test_its_bundle_restores(run, database):
    run("keys", "trust", *TRUST)
    assert run("archive", "restore", FROZEN / "bundle.zip").code == 0 and history() == HISTORY


def test_its_bundle_can_be_searched(run):
    found = run("archive", "search", FROZEN / "bundle.zip", "--trust", *TRUST, "--verdict", "approved", "--json").json
    assert [(each["number"], each["status"]) for each in found["entries"]] == [
        (6, "standing"),
        (5, "revoked"),
        (1, "standing"),
    ]

"""A withdrawn report is never shown as in force, whatever has been done to the archive's index."""

import zipfile
import zlib
from pathlib import Path

import pytest
import sqlalchemy as sa

import ukc
from support import APPROVED, REFERRED, REFUSED, behind_its_back, transit
from ukc.archive import standing
from ukc.archive.schema import entries

DECIDED = ("--by", "HM", "--reason", "Because", "--no-pdf")


@pytest.fixture
def history(database, run):
    """Entry 1 is approved, and 2 revokes it; 3 is refused; 4 is referred, and 5 dispenses from it."""
    approved = ukc.clear(APPROVED, "reports", pdf=False)
    run("revoke", 1, *DECIDED)
    others = [ukc.clear(each, "reports", pdf=False) for each in (REFUSED, REFERRED)]
    run("dispense", 4, *DECIDED, "--condition", "Tugs")
    return approved, *others


def row(number):
    return entries.update().where(entries.c.number == number)


def record_of(number):
    other = entries.alias()
    return sa.select(other.c.record).where(other.c.number == number).scalar_subquery()


@pytest.mark.parametrize(
    ("statement", "status"),
    [
        (row(2).values(subject=None), "revoked"),
        (row(2).values(kind="dispensation"), "revoked"),
        (entries.delete().where(entries.c.number == 2), "unknown"),
        (entries.delete().where(entries.c.number <= 2), "unknown"),
        (row(1).values(id="another"), "revoked"),
        (row(1).values(record=b"0"), "unknown"),
        (row(2).values(record=zlib.compress(b"{}")), "unknown"),
        (row(2).values(record=record_of(3)), "unknown"),
        (row(1).values(record=record_of(3)), "unknown"),
        (row(5).values(signature=b"0"), "unknown"),
    ],
)
def test_a_revocation_cannot_be_hidden(database, history, run, statement, status):
    behind_its_back(database, statement)
    result = run("verify", history[0].files[0], "--json")
    assert (result.code, result.json["status"], result.json["withdrawn"]) == (1, status, True)


@pytest.fixture(params=[1000, 0], ids=["by the chain", "by the index"])
def near_and_far(request, monkeypatch):
    monkeypatch.setattr(standing, "MOST_FOLLOWED", request.param)


def status_of(kind):
    return ukc.verify(next(Path().rglob(f"{kind}-*.html"))).status


def test_a_dispensation_falls_with_its_clearance(history, run, near_and_far):
    assert status_of("dispensation") == "standing"
    run("revoke", 4, *DECIDED)
    assert status_of("dispensation") == "revoked"


def test_a_revoked_dispensation_no_longer_lets_her_sail(history, run, near_and_far):
    run("revoke", 5, *DECIDED)
    assert (ukc.verify(history[2].files[0]).status, status_of("dispensation")) == ("standing", "revoked")


def test_a_superseded_clearance_is_withdrawn(history, near_and_far):
    ukc.clear(APPROVED, "reports", pdf=False, supersedes=history[1].id, reason="Lightened")
    found = ukc.verify(history[1].files[0])
    assert (found.status, found.withdrawn) == ("superseded", True)


def test_a_revocation_cannot_be_deleted_unseen(database, history, near_and_far):
    behind_its_back(database, entries.delete().where(entries.c.number == 2))
    assert ukc.verify(history[0].files[0]).status == "unknown"


@pytest.mark.parametrize(("lost_from", "status"), [("2020-01-01", "standing"), ("2099-01-01", "dispensed")])
def test_a_lost_key_can_revoke_but_not_dispense(run, near_and_far, lost_from, status):
    approved, referred = (ukc.clear(each, "reports", pdf=False) for each in (APPROVED, REFERRED))
    run("keys", "rotate")
    run("revoke", 1, *DECIDED), run("dispense", 2, *DECIDED, "--condition", "Tugs")
    lost = ukc.verify(next(Path().rglob("dispensation-*.html"))).key_id
    assert run("keys", "compromised", lost, "--from", lost_from).code == 0
    assert [ukc.verify(each.files[0]).status for each in (approved, referred)] == ["revoked", status]


def test_a_dispensation_cannot_be_borrowed(database, history, run, near_and_far):
    assert [ukc.verify(each.files[0]).status for each in history] == ["revoked", "standing", "dispensed"]
    behind_its_back(database, row(5).values(subject=history[1].id))
    assert ukc.verify(history[1].files[0]).status == "standing" and run("archive", "show", 5).code == 1


def test_an_audit_and_a_replay_show_what_was_withdrawn(history, run):
    assert [each.status for each in ukc.audit("reports").entries] == [
        "revoked",
        "standing",
        "standing",
        "dispensed",
        "standing",
    ]
    assert "Revoked and superseded" in run("audit").out and "REVOKED" in run("replay", history[0].files[0]).out
    history[0].files[0].unlink()
    assert ukc.audit("reports").counts["missing"] == 1


def test_a_history_with_a_piece_gone_is_neither_backed_up_nor_restored(database, history, run, monkeypatch):
    run("archive", "backup", "whole.zip")
    with zipfile.ZipFile("whole.zip") as whole, zipfile.ZipFile("cut.zip", "w") as cut:
        for name in ("reports/0000001.html", "checkpoint.json"):
            cut.writestr(name, whole.read(name))
        cut.writestr("bundle.json", '{"format": 1, "entries": 1}')
    behind_its_back(database, entries.delete().where(entries.c.number == 2))
    assert run("archive", "backup", "gap.zip").code == 2 and not Path("gap.zip").exists()
    monkeypatch.setenv("UKC_DATABASE_URL", "sqlite:///new.sqlite")
    assert "own checkpoint" in run("archive", "restore", "cut.zip").err and ukc.audit().records == 0


def test_a_backup_made_after_a_rotation_needs_the_new_key(database, history, run, monkeypatch):
    run("keys", "export", "--out", "before.pem"), run("keys", "rotate"), run("keys", "export", "--out", "after.pem")
    run("archive", "backup", "backup.zip")
    monkeypatch.setenv("UKC_HOME", "elsewhere"), monkeypatch.delenv("UKC_DATABASE_URL", raising=False)
    refusal = run("archive", "restore", "backup.zip", "--trust", "before.pem").err
    assert "own checkpoint" in refusal and "not trusted" in refusal and "Entry" not in refusal
    assert run("archive", "restore", "backup.zip", "--trust", "after.pem").code == 0


@pytest.mark.parametrize("database", ["sqlite"], indirect=True)
def test_a_file_given_as_evidence_is_not_changed_and_a_bad_cell_does_not_stop_its_audit(database, history, home):
    behind_its_back(database, row(3).values(ship=sa.text("cast(x'ff' as text)")))
    behind_its_back(database, sa.text("UPDATE alembic_version SET version_num = '0001'"))
    before = (home / "archive.sqlite").read_bytes()
    assert [(each.number, each.outcome) for each in ukc.audit(home / "archive.sqlite").findings] == [(3, "altered")]
    assert (home / "archive.sqlite").read_bytes() == before


def test_a_report_referred_by_a_failed_pin_is_reproduced():
    clearance = ukc.clear(
        transit(policy={"formulas": ["hooft", "ankudinov", {"id": "ankudinov", "version": "9"}]}), "out", pdf=False
    )
    assert clearance.assessment.verdict == "referred" and ukc.audit().counts == {"reproduced": 1}

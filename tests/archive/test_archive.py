import zipfile
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

import ukc
from support import APPROVED, REFERRED, REFUSED, transit, write
from ukc.archive.schema import metadata

DECIDED = ("--by", "Harbour master", "--reason", "Fresh soundings", "--no-pdf", "--json")
TUGS = ("--condition", "Two tugs")


def clear(source=APPROVED, **options):
    return ukc.clear(source, "out", pdf=False, **options)


def test_search_and_the_original_bytes(run, database):
    first = ukc.clear(transit({"name": "Ægir's 100% Étoile", "imo": "1234567"}, departure="2027-02-01T23:30Z"), "out")
    clear(REFUSED), clear()

    def numbers(*options):
        return [each["number"] for each in run("archive", "search", "--json", *options).json["entries"]]

    assert numbers() == [3, 2, 1] and numbers("--limit", 1) == [3]
    assert numbers("--ship", "ETOILE") == numbers("--ship", "%") == numbers("--imo", "IMO 1234567") == [1]
    assert numbers("--from", "2027-02-01", "--to", "2027-02-01") == numbers("--policy", "test") == [1]
    assert (numbers("--verdict", "refused"), numbers("--to", "2027-01-31"), numbers("--ship", "' OR 1=1 --")) == (
        [2],
        [3, 2],
        [],
    )
    again = run("archive", "get", first.id.lower(), "--out", "again", "--json").json["files"]
    assert [Path(each).read_bytes() for each in again] == [each.read_bytes() for each in first.files]
    assert "Étoile" in run("archive", "show", 1).out and run("archive", "show", 9).code == 2


def test_the_table_refuses_changes_and_matches_its_migrations(database):
    clear()
    for statement in ("UPDATE entries SET verdict = 'refused'", "DELETE FROM entries"):
        with pytest.raises(sa.exc.DBAPIError, match="append-only"), database.begin() as connection:
            connection.exec_driver_sql(statement)
    with database.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []


def test_an_older_schema_is_upgraded(database):
    clear()
    with database.begin() as connection:
        for table in metadata.tables.keys() - {"entries"}:
            connection.exec_driver_sql(f"DROP TABLE {table}")
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '0001'")
    assert clear().number == 2 and ukc.audit().ok and "accounts" in sa.inspect(database).get_table_names()


def test_a_newer_archive_is_refused_untouched(run, database):
    clear()
    with database.begin() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    for command in (("clear", APPROVED, "--out", "later"), ("audit",), ("archive", "list")):
        result = run(*command)
        assert result.code == 2 and "newer" in result.err
    with database.connect() as connection:
        assert connection.exec_driver_sql("SELECT count(*), max(version_num) FROM entries, alembic_version").one() == (
            1,
            "9999",
        )
    assert not list(Path("later").iterdir())


def test_nothing_is_issued_if_its_report_could_not_be_written(run):
    assert run("clear", APPROVED, "--out", write("a-file", "") / "reports").code == 2
    assert ukc.audit().records == 0


def test_dispensation_and_revocation(run, database):
    referred, approved = clear(REFERRED), clear()
    granted = run("dispense", referred.id, *DECIDED, *TUGS).json
    assert "Two tugs" in Path(granted["files"][0]).read_text(encoding="utf-8")
    found = ukc.verify(referred.files[0])
    assert (found.verdict, found.status, found.followed_by) == ("referred", "dispensed", [granted["id"]])
    assert [run("dispense", each.id, *DECIDED, *TUGS).code for each in (referred, approved)] == [2, 2]
    assert [run("revoke", granted["id"], *DECIDED).code for _ in range(2)] == [0, 2]
    assert (ukc.verify(granted["files"][0]).status, ukc.verify(referred.files[0]).status) == ("revoked", "standing")
    run("revoke", approved.id, *DECIDED)
    result = run("verify", approved.files[0], "--json")
    assert (result.code, result.json["valid"], result.json["status"]) == (1, True, "revoked")
    assert ukc.audit().counts == {"reproduced": 2, "verified": 3}


def test_a_dispensation_falls_with_its_clearance(run):
    granted = run("dispense", clear(REFUSED).id, *DECIDED, *TUGS).json
    run("revoke", 1, *DECIDED)
    assert ukc.verify(granted["files"][0]).withdrawn


@pytest.mark.parametrize(
    "leg", [{"depth": "8.1 m"}, {"overhead": {"name": "Cable", "clearance": "20 m", "reference_level": "0 m"}}]
)
def test_no_dispensation_for_touching(run, leg):
    result = run("dispense", clear(transit({"air_draught": "25 m"}, legs=[{}, leg])).id, *DECIDED, *TUGS)
    assert result.code == 2 and ("strike Cable" if "overhead" in leg else "touch bottom") in result.err


def test_superseding(run, database):
    first = clear()
    assert run("clear", write("t.json", transit({"name": "Another"})), "--supersedes", first.id, *DECIDED).code == 2
    assert run("clear", APPROVED, "--supersedes", first.id).code == 2
    second = run("clear", APPROVED, "--supersedes", first.id, *DECIDED).json
    assert (ukc.verify(first.files[0]).status, ukc.verify(second["files"][0]).status) == ("superseded", "standing")


def test_backup_from_sqlite_and_restore_to_either(run, database, monkeypatch, tmp_path):
    with monkeypatch.context() as source:
        source.setenv("UKC_DATABASE_URL", f"sqlite:///{tmp_path / 'old.sqlite'}")
        first = ukc.clear(APPROVED, "out")
        run("revoke", first.id, *DECIDED)
        assert run("archive", "backup", "backup.zip", "--json").json["entries"] == 2
    assert [run("archive", "restore", "backup.zip").code for _ in range(2)] == [0, 2]
    assert Path(run("archive", "get", 1, "--json").json["files"][1]).read_bytes() == first.files[1].read_bytes()
    assert ukc.verify(first.files[0]).status == "revoked" and clear().number == 3 and ukc.audit().ok


def test_a_bundle_is_searched_as_the_archive_is_but_only_if_it_is_whole(run, monkeypatch):
    for name in ("Søren", "Other"):
        ukc.clear(transit({"name": name}), "out", pdf=False)
    run("revoke", 1, "--by", "HM", "--reason", "Shoaling", "--no-pdf")
    run("archive", "export", "bundle.zip"), run("keys", "export", "--out", "port.pem")
    searches = [("--ship", "SØREN"), ("--limit", 1), ("--from", "2027-01-16"), ("--policy", "test")]
    at_the_port = [run("archive", "search", *each, "--json").json for each in searches]
    assert [len(each["entries"]) for each in at_the_port] == [2, 1, 0, 3]
    for entry in (each for found in at_the_port for each in found["entries"] if each["holds_now"]):
        entry["holds_now"] = None  # a bundle is not checked against today's data

    monkeypatch.setenv("UKC_HOME", "auditor")
    trusting = ("--trust", "port.pem", "--json")
    assert [run("archive", "search", "bundle.zip", *each, *trusting).json for each in searches] == at_the_port
    assert "--trust" in run("archive", "search", "bundle.zip").err
    with zipfile.ZipFile("bundle.zip") as whole, zipfile.ZipFile("cut.zip", "w") as cut:
        for name in set(whole.namelist()) - {"reports/0000003.html"}:
            cut.writestr(name, whole.read(name))
    assert run("archive", "search", "cut.zip", *trusting).code == 2 and not Path("auditor").exists()


@pytest.mark.parametrize("command", ["search", "restore"])
def test_a_bundle_that_is_not_there_is_not_called_damaged(run, command):
    result = run("archive", command, "nope.zip")
    assert result.code == 2 and "nope.zip" in result.err and "no such file" in result.err

"""No acknowledged report is lost, none is half-written, and the chain never forks."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

import ukc
from support import APPROVED, ROOT

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="these fork their writers")


def writers(scene, count):
    return subprocess.Popen([sys.executable, ROOT / "tests" / "support" / "writers.py", scene, str(count)])


def noted(name):
    return Path(name).read_text().splitlines() if Path(name).exists() else []


def assert_sound():
    audit = ukc.audit()
    assert noted("crashed") == [] and audit.ok
    assert noted("acknowledged") and set(noted("acknowledged")) <= {each.id for each in audit.entries}
    assert ukc.audit("out", selection=True, replay=False).ok
    assert ukc.clear(APPROVED, "after", pdf=False).number == audit.records + 1
    return audit.records


def test_eight_writers_at_once_from_an_empty_home(database, run):
    assert writers("together", 8).wait() == 0
    assert assert_sound() == len(noted("acknowledged")) == 48
    assert len(run("keys", "list", "--json").json["keys"]) == 1


def test_killed_at_200_random_moments(database):
    assert writers("killed", 200).wait() == 0
    assert assert_sound() > 3 and noted("refused") == []


def test_a_full_disk(database):
    if database.name == "postgresql":  # the server's disk, which fills at the commit
        ukc.clear(APPROVED, "out", pdf=False)
        with database.begin() as connection:
            connection.exec_driver_sql(
                "CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$;"
                "CREATE CONSTRAINT TRIGGER no_room AFTER INSERT ON entries DEFERRABLE INITIALLY DEFERRED "
                "FOR EACH ROW WHEN (NEW.number > 5) EXECUTE FUNCTION no_room()"
            )
    assert writers("cramped", 20).wait() == 0
    assert noted("refused") and all("Nothing was issued" in each for each in noted("refused"))
    if database.name == "postgresql":
        with database.begin() as connection:
            connection.exec_driver_sql("DROP TRIGGER no_room ON entries")
    assert assert_sound() == len(list(Path("out").iterdir()))


@pytest.mark.parametrize("database", ["postgresql"], indirect=True)
def test_lost_connections(database):
    others = "FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid() AND state <> 'idle'"
    running = writers("together", 8)
    with database.connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
        while running.poll() is None and len(noted("refused")) < 12:
            connection.exec_driver_sql(f"SELECT pg_terminate_backend(pid) {others}")
            time.sleep(0.01)
    assert running.wait() == 0 and noted("refused")
    assert all("Nothing was issued" in each for each in noted("refused"))
    assert_sound()


def test_no_server_means_no_report_and_no_password_in_the_message(run, monkeypatch, tmp_path):
    monkeypatch.setenv("UKC_DATABASE_URL", f"postgresql://ukc:hunter2@/ukc?host={tmp_path}")
    result = run("clear", APPROVED, "--no-pdf")
    assert result.code == 2 and "Nothing was issued" in result.err and "hunter2" not in result.err
    assert not list(Path("reports").iterdir())

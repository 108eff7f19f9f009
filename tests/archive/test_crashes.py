"""No acknowledged report is lost, none is half-written, and the chain never forks."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

import ukc
from support import APPROVED, ROOT
from support.desk import CALL
from support.register import history, imported, sound

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="these fork their writers")


def writers(scene, count):
    environment = os.environ | {"PYTHONPATH": str(ROOT / "tests")}
    return subprocess.Popen([sys.executable, "-m", "support.writers", scene, str(count)], env=environment)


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


def test_killed_while_two_enter_soundings(database, run, port):
    imported(run, port)
    assert writers("killed_while_sounding", 40).wait() == 0 and noted("crashed") == []
    assert all("Someone else has just changed the port" in each for each in noted("refused"))
    depths = [each["changes"][0].removeprefix("The Bar: depth ").rstrip(".").split(" to ") for each in history(run)[1:]]
    assert [was for was, _ in depths] == ["8.2 m", *(now for _, now in depths[:-1])]
    assert {f"{number} {now}" for number, (_, now) in enumerate(depths, 2)} >= set(noted("acknowledged")) != set()
    assert ukc.audit().ok and f"{ukc.assess(CALL).legs[1].charted_depth_m:g} m" == depths[-1][1]


@pytest.mark.parametrize("dies_after", ["add_documents", "add_revision"])
def test_killed_in_the_middle_of_a_save(database, run, port, dies_after):
    imported(run, port)
    script = (
        "import os; import ukc.office.register as register; from support.register import sound; "
        f"step = register.{dies_after}; "
        f"register.{dies_after} = lambda *given: (step(*given), os.kill(os.getpid(), 9)); "
        "sound('The Bar', '7 m')"
    )
    environment = os.environ | {"PYTHONPATH": str(ROOT / "tests")}
    assert subprocess.run([sys.executable, "-c", script], env=environment).returncode == -9
    assert len(history(run)) == 1 and ukc.assess(CALL).legs[1].charted_depth_m == 8.2 and ukc.audit().ok
    assert sound("The Bar", "7 m") == 2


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

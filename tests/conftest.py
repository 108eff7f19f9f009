import itertools
import json
import os
import shutil
import sys
import time
import warnings
from dataclasses import dataclass
from datetime import datetime

import pytest
import sqlalchemy as sa
from hypothesis import HealthCheck, settings

import ukc
from support import EXAMPLE_PORT, edit, transit, unavailable
from support.errata import MINE, OVER_A_POOR_SURVEY, POOR_SURVEY, TOO_LITTLE
from ukc.cli import main
from ukc.engine.judgement import Judgement
from ukc.plugins.catalogue import installed_catalogue
from ukc.record.errata import ERRATA

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
_numbers = itertools.count()


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Every test has a folder and a home of its own, whatever the developer's settings."""
    for name in [name for name in os.environ if name.startswith("UKC_") and not name.startswith("UKC_TEST_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("UKC_HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    return tmp_path / "home"


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def run(capsys, monkeypatch):
    """Runs the command line in this process."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["ukc", *map(str, arguments)])
        capsys.readouterr()
        with warnings.catch_warnings(), pytest.raises(SystemExit) as stop:
            main()
        result = Run(stop.value.code or 0, *capsys.readouterr())
        assert result.code != 70, result.err
        return result

    return run


@pytest.fixture
def port(tmp_path):
    """A copy of the example port to change."""
    return shutil.copytree(EXAMPLE_PORT, tmp_path / "port", ignore=shutil.ignore_patterns("*.py*"))


class Clock:
    def __init__(self):
        self._real, self._ahead = time.time, 0

    def now(self):
        return self._real() + self._ahead

    def set(self, moment):
        self._ahead = datetime.fromisoformat(moment).timestamp() - self._real()

    def go_on(self, seconds):
        self._ahead += seconds


@pytest.fixture
def clock(monkeypatch):
    monkeypatch.setattr(time, "time", (clock := Clock()).now)
    return clock


@pytest.fixture
def three_days_before(clock):
    """So that the example's call is still to be sailed."""
    clock.set("2027-01-12T00:00Z")


@pytest.fixture
def asking_port(port):
    """The example port, with rules on tugs, visibility, her loading and a fact of its own."""
    rules = """facts:
  dangerous_goods: {kind: yes/no, description: "Dangerous goods <aboard>?"}
rules:
  - {id: tugs, when: {loading: laden, zone: harbour}, quantity: tugs, at_least: 2}
  - {id: fog, quantity: visibility, at_least: 0.5 NM}
  - {id: goods, quantity: dangerous_goods, is: false}
"""
    edit(port / "policy.yaml", "rules:\n", rules)
    return port


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Installs a plugin as pip would: a module, and a package's metadata with its entry point."""
    site = tmp_path / "site"
    site.mkdir()
    monkeypatch.syspath_prepend(site)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def install(name, source, version="1.0", group="ukc"):
        """With no source, uninstalls it."""
        for old in site.glob(f"{name}-*.dist-info"):
            shutil.rmtree(old)
        if source is not None:
            module = f"plugin_{os.getpid()}_{next(_numbers)}"
            (site / f"{module}.py").write_text(f"import numpy as np\nfrom ukc import *\n{source}", encoding="utf-8")
            (about := site / f"{name}-{version}.dist-info").mkdir()
            (about / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n")
            (about / "entry_points.txt").write_text(f"[{group}]\n{name} = {module}\n")
        os.utime(site, ns=(0, next(_numbers) * 10**9))  # Python remembers a folder's listing by its time
        installed_catalogue.cache_clear()

    yield install
    installed_catalogue.cache_clear()


@pytest.fixture
def postgresql_url():
    """An empty database, on the server that UKC_TEST_POSTGRESQL_URL names."""
    if not (given := os.environ.get("UKC_TEST_POSTGRESQL_URL")):
        unavailable("UKC_TEST_POSTGRESQL_URL is not set")
    url = sa.make_url(given).set(drivername="postgresql+psycopg")
    name = f"ukc_test_{os.getpid()}_{next(_numbers)}"
    with sa.create_engine(url, isolation_level="AUTOCOMMIT", poolclass=sa.NullPool).connect() as server:
        server.exec_driver_sql(f"CREATE DATABASE {name}")
        yield url.set(database=name).render_as_string(hide_password=False)
        server.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request, home, monkeypatch):
    """The archive on each kind of database, and an engine for going behind ukc's back."""
    url = f"sqlite:///{home / 'archive.sqlite'}"
    if request.param == "postgresql":
        monkeypatch.setenv("UKC_DATABASE_URL", url := request.getfixturevalue("postgresql_url"))
    return sa.create_engine(url, poolclass=sa.NullPool)


@pytest.fixture
def errata():
    before = list(ERRATA)
    yield ERRATA
    ERRATA[:] = before


@pytest.fixture
def old_release():
    def clear(call, out="out"):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(Judgement, "_allowance_doubts", lambda self: ())
            patch.setattr("ukc.office.issuing.check_no_erratum_is_lacking", lambda *given: None)
            return ukc.clear(call, out, pdf=False).files[0]

    return clear


@pytest.fixture
def wrongly_approved(old_release, errata):
    report = old_release(transit(leg=POOR_SURVEY))
    assert ukc.audit().counts == {"differs": 1}
    errata.append(OVER_A_POOR_SURVEY)
    return report


@pytest.fixture
def by_version_1(install):
    install("mine", TOO_LITTLE)
    return ukc.clear(transit(policy=MINE), "out", pdf=False).files[0]

"""Builders that the tests share."""

import csv
import json
import os
import shutil
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

import ukc

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
EXAMPLE_PORT = EXAMPLES / "ukc_example_port"
APPROVED, REFUSED, REFERRED = (EXAMPLES / f"{name}.yaml" for name in ("cargo-ship-in-canal", "refused", "referred"))
REFERENCE = ROOT / "tests" / "reference"
SAMPLES = ROOT.parent / "shared" / "samples"
KNOT = 1852 / 3600
MIDNIGHT = datetime(2027, 1, 15, tzinfo=UTC)
SHIP = {
    "name": "Example Trader",
    "lpp": "118 m",
    "beam": "17.1 m",
    "draught": "7.76 m",
    "block_coefficient": 0.667,
    "propellers": 1,
    "bulbous_bow": True,
    "transom_stern": True,
}
LEG = {
    "name": "Canal",
    "distance": "2 NM",
    "depth": "10 m",
    "water_level": "0 m",
    "speed": "8 kn",
    "channel": {"type": "canal", "width": "123 m"},
}
NET_RULE = {"id": "net", "quantity": "net_ukc", "at_least": "0.3 m"}


def unavailable(why):
    """Where everything is meant to be installed, a skip is a failure."""
    (pytest.fail if os.environ.get("UKC_TEST_EVERYTHING") else pytest.skip)(why)


def program(name):
    return shutil.which(name) or unavailable(f"{name} is not installed")


def given(base, changes):
    return {key: value for key, value in (base | (changes or {})).items() if value is not None}


def write(name, content):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    content = content if isinstance(content, str | bytes) else json.dumps(content, indent=1)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    write(path, text.replace(old, new, 1))


def transit(ship=None, leg=None, rules=(NET_RULE,), policy=None, legs=None, **others):
    """The cargo ship of Serban and Panaitescu in its canal, with changes. None removes a key."""
    write("policy.json", {"name": "Test", "rules": list(rules)} | (policy or {}))
    legs = [given(LEG, each) for each in legs or [leg]]
    return given(
        {"ship": given(SHIP, ship), "policy": "policy.json", "departure": "2027-01-15T06:00Z", "legs": legs}, others
    )


def assess(*arguments, **changes):
    return ukc.assess(transit(*arguments, **changes))


def problems(call, *arguments, **keywords):
    with pytest.raises(ukc.InputError) as error:
        call(*arguments, **keywords)
    return error.value.problems


def series(name, values, minutes=60, heading="height (m chart datum)"):
    """A table from midnight UTC on 15 January 2027."""
    rows = (f"{MIDNIGHT + timedelta(minutes=minutes * i):%Y-%m-%d %H:%M},{value}\n" for i, value in enumerate(values))
    return str(write(name, f"time (UTC),{heading}\n{''.join(rows)}"))


def on_tide(file, **leg):
    return {"water_level": None, "tide": file, **leg}


def read_csv(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def formula_source(body="Squat(bow=speed**2 / 150)", id="mine", parameters="speed: Knots", declared=""):
    return (
        f'@formula(id="{id}", source="A test", channels=[UNRESTRICTED, RESTRICTED, CANAL], {declared})\n'
        f'def squat({parameters}) -> Squat:\n    """A test."""\n    return {body}\n'
    )


def behind_its_back(database, statement):
    with database.begin() as connection:
        for table in ("entries", "revisions", "documents"):
            if database.name == "sqlite":
                for action in ("update", "delete"):
                    connection.exec_driver_sql(f"DROP TRIGGER IF EXISTS {table}_no_{action}")
            else:
                connection.exec_driver_sql(f"ALTER TABLE {table} DISABLE TRIGGER USER")
        connection.execute(statement)

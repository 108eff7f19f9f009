"""Beyond each stated limit comes a clear refusal, from a process with little memory and processor time."""

import io
import os
import subprocess
import sys
import zipfile
from datetime import timedelta

import numpy as np
import pytest

from support import APPROVED, EXAMPLE_PORT, LEG, MIDNIGHT, NET_RULE, transit, write
from support.agencies import BARE

resource = pytest.importorskip("resource")


def capped(*arguments, seconds=30):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (1500 * 2**20,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (seconds,) * 2)

    command = [sys.executable, "-m", "ukc", *map(str, arguments)]
    return subprocess.run(
        command, capture_output=True, text=True, preexec_fn=cap, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    )


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as container:
        for name, content in members:
            container.writestr(name, content)
    return file.getvalue()


def huge(name):
    with write(name, "").open("wb") as file:
        file.truncate(3 * 2**30)
    return name


ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 60))
BEYOND = {
    "document": lambda: ("check", huge("t.yaml")),
    "nesting": lambda: ("check", write("t.yaml", "ship: " + "[" * 100_000)),
    "aliases": lambda: ("check", write("t.yaml", ALIASES)),
    "legs": lambda: ("check", write("t.json", transit(legs=[LEG] * 501))),
    "rules": lambda: ("check", write("t.json", transit(rules=[NET_RULE | {"id": f"r{n}"} for n in range(501)]))),
    "tide file": lambda: ("tide", huge("t.csv"), *BARE),
    "tide rows": lambda: ("tide", write("t.csv", "2027-01-15 00:00,1\n" * 2_000_001), *BARE),
    "columns": lambda: ("tide", write("t.csv", "2027-01-15 00:00" + ",1" * 100_000), *BARE),
    "workbook": lambda: ("tide", write("t.xlsx", zipped([("xl/sheet.xml", b"0" * 210_000_000)])), *BARE),
    "members": lambda: ("route", "import", write("r.rtzp", zipped((f"{n}.rtz", b"") for n in range(1001)))),
    "xml depth": lambda: ("route", "import", write("r.rtz", "<a>" * 100_000)),
    "report": lambda: ("verify", huge("r.html")),
    "traffic": lambda: (
        "check",
        write("t.csv", "ship,route,direction,departure\n" + "a,b,c,d\n" * 5001),
        "--port",
        EXAMPLE_PORT / "port.yaml",
    ),
    "search": lambda: ("windows", APPROVED, "--from", "1950-01-01T00:00Z", "--to", "2150-01-01T00:00Z"),
    "sweep": lambda: ("compare", APPROVED, "--steps", 10**10),
    "samples": lambda: ("sensitivity", APPROVED, "--tide", "0.1 m", "--depth", "0.1 m", "--samples", 2**30),
}


@pytest.mark.parametrize("limit", BEYOND)
def test_beyond_a_limit(limit):
    result = capped(*BEYOND[limit]())
    assert result.returncode == 2 and "Fix:" in result.stderr, result.stderr
    assert any(words in result.stderr for words in ("limit", "ten years", "2 to 2001")), result.stderr


def test_ten_years_of_six_minute_tides_load():
    steps = np.arange(3653 * 240)
    times = np.datetime_as_string(np.datetime64("2027-01-15T00:00") + steps * np.timedelta64(6, "m"))
    write(
        "tide.csv",
        "".join(f"{t},{h:.3f}\n" for t, h in zip(times, 3 + 2 * np.cos(steps / 124.2 * 2 * np.pi), strict=True)),
    )
    at = MIDNIGHT + timedelta(minutes=6 * 1242 * 700)  # a whole number of tides on
    assert "is 5.000 m above" in capped("tide", "tide.csv", "--at", at.isoformat(), *BARE, seconds=90).stdout

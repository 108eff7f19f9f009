"""A cold check and a window search, over the same in another release: against_release.py PYTHON_WITH_THAT_RELEASE"""

import json
import statistics
import subprocess
import sys
from datetime import timedelta
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from measuring import ROOT, START, in_turns, long_route, show

# As pip does when it installs a wheel.
COMPILE = """
import compileall, ukc, ukc_squat, ukc_tides
for package in (ukc, ukc_squat, ukc_tides):
    compileall.compile_dir(package.__path__[0], quiet=1)
"""
SEARCH = """
import sys, time, ukc
plan, times = ukc.load_transit(sys.argv[1]), []
for _ in range(6):
    began = time.perf_counter()
    ukc.find_windows(plan, *sys.argv[2:])
    times.append(time.perf_counter() - began)
print(min(times))
"""
PYTHONS = (sys.executable, str(Path(sys.argv[1]).absolute()))

with TemporaryDirectory() as folder:
    # Away from this repository, whose package either Python would otherwise import.
    output = partial(subprocess.check_output, cwd=folder)
    for python in PYTHONS:
        output((python, "-c", COMPILE))
    check = ("-m", "ukc", "check", ROOT / "examples" / "cargo-ship-in-canal.yaml")
    ours, theirs = in_turns(*(partial(output, (python, *check)) for python in PYTHONS), rounds=61)
    show("a cold check, over the release's", ours / theirs, "at most 1")

    transit = Path(folder) / "transit.json"
    transit.write_text(json.dumps(long_route(Path(folder), legs=20, days=30)))
    search = ("-c", SEARCH, transit, START.isoformat(), (START + timedelta(days=30)).isoformat())
    rounds = [[float(output((python, *search))) for python in PYTHONS] for _ in range(15)]
    ours, theirs = (statistics.median(column) for column in zip(*rounds, strict=True))
    show("a search of 30 days, over the release's", ours / theirs, "at most 1")

"""A month's window search over 20 legs, beside OpenTNSim, then a year's: windows.py [PYTHON_WITH_OPENTNSIM]"""

import json
import subprocess
import sys
from datetime import timedelta
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from measuring import START, UKC, in_turns, long_route, peak_megabytes, show

import ukc

with TemporaryDirectory() as name:
    folder = Path(name)
    route = long_route(folder, legs=20, days=365)
    plan = ukc.load_transit(route)
    # In deep water no departure drops out early, so every leg is judged at every minute.
    deep = ukc.load_transit(route | {"legs": [leg | {"depth": "13 m"} for leg in route["legs"]]})
    month_end, year_end = (START + timedelta(days=days) for days in (30, 365))
    searches = [(plan, month_end), (deep, month_end), (plan, year_end)]
    month, always_open, year = in_turns(*(partial(ukc.find_windows, p, START, end) for p, end in searches), rounds=7)
    show(f"30 days, {len(ukc.find_windows(plan, START, month_end))} windows, s", month)
    show("30 days, always open, s", always_open)
    if sys.argv[1:]:
        times = START.timestamp() + 60.0 * np.arange(30 * 1440 + 1)
        (tide,) = plan.transit.tides.values()
        np.savez(
            folder / "grid.npz", times=times, levels=tide.at(times), depths=[leg.depth for leg in plan.transit.legs]
        )
        script = Path(__file__).with_name("opentnsim_depths.py")
        theirs = float(subprocess.check_output([sys.argv[1], script, folder / "grid.npz"]).split()[-1])
        show("OpenTNSim on the same grid, s", theirs)
        show("times faster", theirs / month, "at least 10")
        show("times faster, always open", theirs / always_open, "at least 10")
    show("a year over a month", year / month, "at most 13")
    (folder / "transit.json").write_text(json.dumps(route))
    period = ("--from", START.isoformat(), "--to", year_end.isoformat())
    show("a year's peak memory, MB", peak_megabytes(*UKC, "windows", folder / "transit.json", *period), "under 500")

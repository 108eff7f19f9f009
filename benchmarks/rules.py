"""What rules on daylight, and rules with tables, add to a year's window search: rules.py"""

import json
import statistics
from datetime import timedelta
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from measuring import START, in_turns, long_route, seconds, show

import ukc
from ukc.quantities import sun

BY_BEAM = {"by": "beam", "rows": {f"{beam} m": f"{16 - beam / 10:.1f} m" for beam in range(20, 60)}}
BY_LEVEL = {"by": "water_level", "rows": {f"{level / 2} m": f"{11 + level / 10:.1f} m" for level in range(-2, 16)}}
BY_RANGE = {"by": "tidal_range", "rows": {f"{metres} m": f"{12 - metres / 10:.1f} m" for metres in range(9)}}
AT_NIGHT = {"id": "night", "when": {"daylight": False}}
IN_A_TABLE = {"id": "table", "quantity": "draught", "at_most": "draught_table"}
# Only the first stops many departures, which shortens a search. The others leave it all to do.
POLICIES = {
    "by day only": {"rules": [{"id": "day", "quantity": "daylight", "is": True}]},
    "tugs at night, which she has": {"rules": [AT_NIGHT | {"quantity": "tugs", "at_least": 2}]},
    "more clearance at night": {"rules": [AT_NIGHT | {"quantity": "net_ukc", "at_least": "1.05 m"}]},
    "a table by beam": {"tables": {"draught_table": BY_BEAM}, "rules": [IN_A_TABLE]},
    "that table, and tugs at night": {
        "tables": {"draught_table": BY_BEAM},
        "rules": [IN_A_TABLE, AT_NIGHT | {"quantity": "tugs", "at_least": 2}],
    },
    "a table by the water level": {"tables": {"draught_table": BY_LEVEL}, "rules": [IN_A_TABLE]},
    "a table by the range of the tide": {"tables": {"draught_table": BY_RANGE}, "rules": [IN_A_TABLE]},
}


def search(plan: ukc.TransitPlan) -> None:
    sun._daylight_in.cache_clear()  # a search from the command line has nothing worked out before
    sun._sun_in.cache_clear()
    ukc.find_windows(plan, START, START + timedelta(days=365))


with TemporaryDirectory() as name:
    folder = Path(name)
    route = long_route(folder, legs=20, days=365) | {"position": "50.10 -5.05", "tugs": 2}
    plain = partial(search, ukc.load_transit(route))
    show("a year with two clearance rules, s", in_turns(plain, rounds=5)[0])
    for title, policy in POLICIES.items():
        (folder / "policy.json").write_text(json.dumps({"name": "More rules", **policy}))
        plan = ukc.load_transit(route | {"policy": [*route["policy"], str(folder / "policy.json")]})
        # Each ratio is of two searches run back to back, since the machine's speed drifts.
        ratios = [seconds(partial(search, plan)) / seconds(plain) for _ in range(15)]
        show(f"over that, with {title}", statistics.median(ratios), "at most 1.25")

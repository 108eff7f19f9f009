"""Window searches with slender-body over the same searches with the default set."""

import json
from datetime import timedelta
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from measuring import START, in_turns, long_route, show

import ukc

RULES = [{"id": "net", "quantity": "net_ukc", "at_least": "1 m"}]
ALONE = {"formulas": ["slender-body"]}
CHOICES = {"default": {}, "alone": ALONE, "falling back": ALONE | {"fallback": ["default"]}}

with TemporaryDirectory() as name:
    folder = Path(name)
    route = long_route(folder, legs=20, days=365)
    # A canal 8 beams wide or more is inside the envelope, so that both sides find windows.
    legs = [
        leg | {"channel": {"type": "canal", "width": "300 m"}} if n % 3 == 2 else leg
        for n, leg in enumerate(route["legs"])
    ]
    routes = {
        "tidal": legs,
        "always open": [leg | {"depth": "13 m"} for leg in legs],
        "with a changing current": [leg | {"current": str(folder / "current.csv")} for leg in legs],
    }
    for kind, its_legs in routes.items():
        plans = []
        for choice in CHOICES.values():
            (folder / "policy.json").write_text(json.dumps({"name": "Benchmark", "rules": RULES} | choice))
            plans.append(ukc.load_transit(route | {"legs": its_legs, "policy": str(folder / "policy.json")}))
        for days in (30, 365):
            searches = [partial(ukc.find_windows, plan, START, START + timedelta(days=days)) for plan in plans]
            assert all(search() for search in searches)
            default, alone, falling_back = in_turns(*searches, rounds=9 if days == 30 else 3)
            show(f"{days} days, {kind}: the default set, s", default)
            show("  slender-body alone, over that", alone / default, "at most 1")
            show("  slender-body with a fallback, over that", falling_back / default)

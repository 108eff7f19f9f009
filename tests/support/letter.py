"""Random passages, and other transits that keep an approval's conditions to the letter.

It knows the conditions only as `--json` gives them, and works out the water from its own table of heights.
"""

import copy
import math
from datetime import datetime, timedelta

import numpy as np

import ukc
from support import KNOT, MIDNIGHT, formula_source, series, write
from ukc.engine.assess import assess_departure

HOURS = np.arange(0, 72.01, 1 / 3)
HEIGHTS = np.round(2.5 + 2 * np.cos(2 * math.pi * (HOURS - 30) / 12.4), 2)
PLUGIN = 'MUD = own_input("mud", unit="m", description="mud")\n' + formula_source(
    "Squat(bow=mud * speed / 8)", parameters="speed: Knots, mud: Metres", declared="inputs=[MUD]"
)
BANDED_RULES = [
    {"quantity": "static_ukc", "at_least": "10% of draught"},
    {"quantity": "speed", "at_least": "4 kn", "when": {"berth": False}},
    {"quantity": "trim", "at_most": "1.2 m"},
    {"quantity": "wind_speed", "at_most": "5 kn", "when": {"draught": {"above": "6.2 m", "below": "6.5 m"}}},
    {"quantity": "static_ukc", "at_least": "5 m", "when": {"water_depth": {"above": "14 m"}}},
    {"quantity": "net_ukc", "at_least": "0.9 m", "when": {"tide_state": "ebb"}},
    {"quantity": "time_from_high_water", "at_most": "3 h", "when": {"berth": False}},
    {"quantity": "current_speed", "at_most": "1.5 kn"},
    {"quantity": "static_ukc", "at_least": "2.5 m", "when": {"speed": {"above": "2 kn", "below": "3 kn"}}},
    {"quantity": "stay", "at_most": "4 h"},
    {"quantity": "speed", "at_most": "1 kn", "in_force": {"from": "2027-01-17"}},
]
RULE_ON = {"current": "current_speed", "times": "time_from_high_water"}
# How far each is tried where no condition bounds it.
ANYTHING = {
    "forward_draught": (4, 11),
    "aft_draught": (4, 11),
    "midships_draught": (4, 11),
    "sag": (0, 1.5),
    "air_draught": (20, 40),
    "list": (0, 0.06),
    "gm": (0.1, 6),
    "kg": (1, 26),
    "windage_area": (300, 9000),
    "speed": (1.5 * KNOT, 12 * KNOT),
    "stay": (600, 9 * 3600),
    "current": (-3 * KNOT, 3 * KNOT),
    "water_density": (995, 1035),
    "wind_speed": (0, 25),
    "wave_height": (0, 3),
    "swell_height": (0, 3),
    "mud": (0, 3),
}
OF_THE_SHIP = {"air_draught": "m", "list": "rad", "gm": "m", "kg": "m", "windage_area": "m2"}
OF_A_LEG = {"speed": "m/s", "stay": "s", "current": "m/s", "water_density": "kg/m3", "wind_speed": "m/s"}
OF_A_LEG |= {"wave_height": "m", "swell_height": "m"}


def random_transit(rng, to_try=None, selecting=None):
    """With a kind of condition `to_try`, the passage is one on which that kind can matter."""

    def perhaps(chance, **keys):
        return keys if rng.random() < chance else {}

    draught = rng.uniform(7, 9.5)
    ship = {"name": "Ship", "lpp": f"{rng.randint(130, 200)} m", "beam": f"{rng.randint(20, 26)} m"}
    ship |= {"draught": {"forward": f"{draught - rng.choice([0, 0.4, 1]):.2f} m", "aft": f"{draught:.2f} m"}}
    ship["draught"] |= perhaps(0 if to_try else 0.4, midships=f"{draught + rng.choice([-0.6, -0.1, 0.2]):.2f} m")
    ship |= {"block_coefficient": round(rng.uniform(0.6, 0.82), 2), "air_draught": "30 m", "inputs": {"mud": "0.3 m"}}
    ship |= perhaps(1 if to_try == "kg" else 0.85, gm="1.5 m", kg="9 m", windage_area="1800 m2") | perhaps(
        0.5, list="0.3 deg"
    )
    legs = []
    for number in range(rng.randint(1, 3)):
        leg = {"name": f"Leg {number}", "depth": f"{draught + rng.uniform(-1.5, 1.5):.2f} m", "tide": "tide.csv"}
        leg |= {"current": rng.choice(["0 kn", "0.6 kn", "-0.8 kn", "current.csv"])}
        leg |= perhaps(0.5, water_density="1.012 t/m3")
        if (number and rng.random() < 0.4) or to_try == "stay":
            legs.append(leg | {"duration": "2 h"})
            continue
        leg |= {"distance": f"{rng.randint(1, 4)} NM", "speed": f"{rng.choice([5, 6.5, 8])} kn"}
        leg |= {"channel": rng.choice(["unrestricted", {"type": "canal", "width": "220 m"}])}
        leg |= perhaps(1 if to_try == "kg" else 0.4, bend_radius="900 m")
        legs.append(leg | perhaps(0.3, overhead={"name": "Bridge", "clearance": "32 m", "reference_level": "3.4 m"}))
    rules = [
        {"quantity": "net_ukc", "at_least": "0.3 m"},
        {"quantity": "overhead_clearance", "at_least": "0.5 m"},
        *rng.sample(BANDED_RULES, 3),
        *(each for each in BANDED_RULES if each["quantity"] == RULE_ON.get(to_try, to_try)),
    ]
    policy = {"name": "Port", "rules": [{"id": f"rule-{n}", **each} for n, each in enumerate(rules)]}
    policy |= {"allowances": {"wave_factor": 0.5}} | (selecting or {"formulas": ["default", "mine"]})
    write("policy.json", policy)
    series("tide.csv", HEIGHTS, 20)
    series("current.csv", np.round(np.sin(2 * math.pi * HOURS / 12.4), 2), 20, "current (kn)")
    return {
        "ship": ship,
        "legs": legs,
        "policy": "policy.json",
        "weather": {"wave_height": "0.4 m"} | perhaps(0.7, wind_speed="14 kn") | perhaps(0.3, swell_height="0.6 m"),
        "departure": rng.choice([MIDNIGHT + timedelta(hours=hour) for hour in (28, 29, 30, 41, 42)]).isoformat(),
    }


def random_approval(rng, to_try=None, selecting=None):
    while True:
        transit = random_transit(rng, to_try, selecting)
        if verdict_of(transit).verdict == "approved":
            return transit, ukc.assess(transit).to_json()


def verdict_of(transit):
    """Without the search for conditions or advice, which takes most of the time."""
    plan = ukc.load_transit(transit)
    return assess_departure(plan.transit, plan.rulebook)


class Letter:
    """An approval's conditions, of which one kind may be left out."""

    def __init__(self, transit, approval, left_out=None):
        self.transit, self.approval, self.left_out = transit, approval, left_out
        midships = ("midships_draught", "sag")
        draughts = ("draught", "forward_draught", "aft_draught", *midships)
        kinds = {"draught": draughts, "midships": midships}.get(left_out, (left_out,))
        self.conditions = [each for each in approval["conditions"] if each["quantity"] not in kinds]
        self.always_varied = {"trim": ("forward_draught",)}.get(left_out, kinds)

    def bounds(self, quantity, leg=None):
        here = [each for each in self.conditions if each["quantity"] == quantity and each["leg"] in (None, leg)]
        low, high = ANYTHING.get(quantity, (-math.inf, math.inf))
        return (
            max((each["at_least"] for each in here if each["at_least"] is not None), default=low),
            min((each["at_most"] for each in here if each["at_most"] is not None), default=high),
        )

    def pick(self, rng, quantity, leg=None):
        """None leaves it as it was given."""
        if quantity not in self.always_varied and rng.random() > 0.3:
            return None
        low, high = self.bounds(quantity, leg)
        low = min(max(low, ANYTHING[quantity][0]), high)
        return rng.choice([low, high, rng.uniform(low, high)])

    def another(self, rng):
        """A transit that keeps the conditions, with its verdict; or None if this attempt would not."""
        other = copy.deepcopy(self.transit)
        if not self._vary_ship(rng, other["ship"]):
            return None
        weather = other.pop("weather")
        for leg in other["legs"]:
            leg |= weather
            for name, unit in OF_A_LEG.items():
                key = "duration" if name == "stay" else name
                if (key in leg or name not in ("speed", "stay")) and (
                    value := self.pick(rng, name, leg["name"])
                ) is not None:
                    leg[key] = f"{value:.12f} {unit}"
        if rng.random() < 0.6:
            other["departure"] = self._another_time(rng).isoformat()
        passages = verdict_of(other).legs
        if passages[-1].leaves is None or not self._keeps_the_times(passages):
            return None
        if (rise := self._rise(rng, passages)) is None:
            return None
        other["legs"] = [leg | {"tide": series("real.csv", np.round(HEIGHTS + rise, 9), 20)} for leg in other["legs"]]
        return other, verdict_of(other)

    def _vary_ship(self, rng, ship):
        given = {mark: float(text[:-2]) for mark, text in ship["draught"].items()}
        ends = {end: self.pick(rng, f"{end}_draught") or given[end] for end in ("forward", "aft")}
        ship["draught"] = {mark: f"{metres:.12f} m" for mark, metres in (ends | self._midships(rng, ends)).items()}
        for name, unit in OF_THE_SHIP.items():
            if (value := self.pick(rng, name)) is not None:
                ship[name] = f"{value:.12f} {unit}"
        if (mud := self.pick(rng, "mud")) is not None:
            ship["inputs"] = {"mud": f"{mud:.12f} m"}
        least, most = self.bounds("trim")
        return least - 1e-9 <= ends["aft"] - ends["forward"] <= most + 1e-9

    def _midships(self, rng, ends):
        """Not read, hogged, or sagged by up to as much as she may be."""
        straight = (ends["forward"] + ends["aft"]) / 2
        least_sag, most_sag = self.bounds("sag")
        lightest = straight + least_sag
        deepest = max(min(straight + most_sag, self.bounds("midships_draught")[1]), lightest)
        sagged = [{"midships": each} for each in (lightest, deepest, deepest, rng.uniform(lightest, deepest))]
        return rng.choice(sagged if least_sag else [*sagged, {}, {}, {"midships": straight - 0.3}])

    def _another_time(self, rng):
        planned = datetime.fromisoformat(self.transit["departure"])
        if self.left_out == "times":
            return planned + timedelta(minutes=rng.randint(-400, 400))
        first, last = (datetime.fromisoformat(self.approval["holds"][end]) for end in ("opens", "closes"))
        return rng.choice([first, last, first + (last - first) * rng.randint(0, 60) / 60])

    def _keeps_the_times(self, passages):
        for leg, passage in zip(self.approval["legs"], passages, strict=True):
            opens, closes = (datetime.fromisoformat(leg["gate"][end]) for end in ("opens", "closes"))
            if self.left_out != "times" and not opens <= passage.enters <= passage.leaves <= closes:
                return False
            rates = _during(passage, np.round(np.sin(2 * math.pi * HOURS / 12.4), 2)) * KNOT
            least, most = self.bounds("current", leg["name"])
            is_predicted = self.transit["legs"][passages.index(passage)]["current"] == "current.csv"
            if is_predicted and not least - 1e-4 <= rates.min() <= rates.max() <= most + 1e-4:
                return False
        return True

    def _rise(self, rng, passages):
        """How far the real tide is from its prediction: as low, or as high, as the gates allow."""
        lowest, highest = -3, 4
        for leg, passage in zip(self.approval["legs"], passages, strict=True):
            levels, gate = _during(passage, HEIGHTS), leg["gate"]
            if gate["least_water_level_m"] is not None and self.left_out != "least level":
                lowest = max(lowest, gate["least_water_level_m"] - levels.min() + 3e-4)  # times are to the second
            if gate["greatest_water_level_m"] is not None and self.left_out != "greatest level":
                highest = min(highest, gate["greatest_water_level_m"] - levels.max() - 3e-4)
        return rng.choice([lowest, lowest, highest, rng.uniform(lowest, highest)]) if lowest <= highest else None


def _during(passage, values):
    start, end = ((each - MIDNIGHT) / timedelta(hours=1) for each in (passage.enters, passage.leaves))
    return np.interp([start, end, *HOURS[(start < HOURS) & (end > HOURS)]], HOURS, values)

"""A busy day for the demonstration, worked out from today's tide."""

import time
from contextlib import suppress
from datetime import datetime
from typing import Any
from urllib.parse import urlencode

from ukc.api import dispensations, handovers, issuing, plans, weather
from ukc.api.accounts import HARBOUR_MASTER, OFFICER
from ukc.desk.refilling import values_of
from ukc.desk.state import Desk
from ukc.errors import ConflictError
from ukc.quantities.times import moment_at

_HOUR = 3600
_WEATHER = {"wind_speed": "SW 16 kn", "wave_height": "0.8 m", "surge": "-0.1 m", "hours": "24"}
_BEFORE_IT_BLEW = {"wind_speed": "10 kn", "wave_height": "0.4 m"}


def _caller(name: str, lpp: float, beam: float, draught: float) -> dict[str, Any]:
    hull = {"name": name, "lpp": f"{lpp} m", "loa": f"{lpp + 7} m", "beam": f"{beam} m", "block_coefficient": 0.74}
    return hull | {
        "draught": f"{draught} m",
        "air_draught": "30 m",
        "gm": "1.5 m",
        "kg": "6 m",
        "windage_area": "900 m2",
    }


def _known(name: str, draught: float) -> dict[str, Any]:
    return {"known": name, "draught": f"{draught:.2f} m"}


class _Day:
    def __init__(self, desk: Desk) -> None:
        self._desk, self._now = desk, time.time()

    def moment(self, hours: float) -> datetime:
        return moment_at((self._now + hours * _HOUR) // 900 * 900, self._desk.zone)

    def plan(
        self, ship: dict[str, Any], direction: str, departure: datetime | None, **others: Any
    ) -> plans.TransitPlan:
        call = {"ship": ship, "route": "Main Channel", "direction": direction, "departure": departure}
        sea = {key: _WEATHER[key] for key in _BEFORE_IT_BLEW}
        return self._desk.plan(call | {"weather": sea, "surge": _WEATHER["surge"]} | others, timed=False)

    def on_the_tide(self, ship: dict[str, Any], direction: str, hours: float) -> plans.TransitPlan:
        """In the first window after that many hours."""
        window = plans.find_windows(self.plan(ship, direction, None), self.moment(hours), self.moment(hours + 30))[0]
        into_it = min((window.closes - window.opens) / 2, self.moment(1) - self.moment(0))
        return self.plan(ship, direction, (window.opens + into_it).replace(second=0, microsecond=0))

    def deepest(self, name: str, hours: float, deeper: float, **others: Any) -> plans.TransitPlan:
        """That much deeper than the first tide after so many hours allows."""
        untimed = self.plan(_known(name, 9), "inbound", None, **others)
        limit = plans.max_draught_by_tide(untimed, self.moment(hours), self.moment(hours + 14))[0]
        return self.plan(_known(name, (limit.draught_m or 9) + deeper), "inbound", limit.departure, **others)

    def issue(self, plan: plans.TransitPlan) -> str:
        return issuing.issue(self._desk.office, plan, by=HARBOUR_MASTER).record.id


def fill_the_day(desk: Desk) -> None:
    office, day = desk.office, _Day(desk)
    day.issue(day.on_the_tide(_caller("Example Coaster", 85, 13, 4.8), "outbound", 0))
    day.issue(day.on_the_tide(_known("Example Trader", 7.4), "inbound", 3))
    day.issue(day.on_the_tide(_caller("Example Tanker", 140, 23, 8.2), "outbound", 9))
    day.issue(day.on_the_tide(_caller("Example Reefer", 135, 21, 7.0), "inbound", 17))
    cancelled = day.issue(day.on_the_tide(_caller("Example Dredger", 90, 18, 5.5), "inbound", 6))
    issuing.revoke(office, cancelled, desk.port, by=HARBOUR_MASTER, reason="Her agent has cancelled the call.")
    # She was cleared with little to spare, before the wind got up and the water fell.
    day.issue(day.deepest("Example Bulker", 2, -0.08, weather=_BEFORE_IT_BLEW, surge=None))
    weather.enter_weather(office, desk.port, _WEATHER, OFFICER)
    refusal = day.issue(day.deepest("Example Feeder", 11, 0.04))
    with suppress(ConflictError):  # on some tides she is stopped by what cannot be dispensed
        reason, conditions = "The Bar was sounded this morning.", ["Two tugs attend."]
        dispensations.dispense(office, refusal, desk.port, by=HARBOUR_MASTER, reason=reason, conditions=conditions)
    waiting = day.on_the_tide(_caller("Example Carrier", 160, 27, 8.6), "inbound", 12)
    query = urlencode(values_of(plans.assessed(waiting).transit, desk.port))
    handovers.hand_over(office, waiting, query, by=OFFICER, note="Her agent wants an answer soon.", replacing=None)

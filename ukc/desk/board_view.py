"""The movement board as HTML. It is made again only when something on it can have changed."""

import threading
import time
from dataclasses import dataclass, field
from datetime import datetime, tzinfo
from functools import lru_cache
from typing import Any

from markupsafe import Markup

from ukc.api import board
from ukc.api.board import BoardRow
from ukc.api.catalogue import installed_catalogue
from ukc.api.gauges import GaugeStatus, gauge_statuses
from ukc.api.handovers import Handover, waiting_handovers
from ukc.api.mail import Mail, mail_in_trouble
from ukc.api.ports import tide_warnings, zone_warning
from ukc.desk.state import Desk, Today
from ukc.desk.weather_form import weather_summary
from ukc.quantities.feet import lengths_in
from ukc.quantities.figures import figure
from ukc.quantities.times import moment_at, written_weekday, zone_label
from ukc.report.html import environment
from ukc.report.timeline import Bar, timeline

_REDRAWN_EVERY_S = 300
"""For the line that marks the present on the timeline."""
_WIDE, _NARROW = 1100, 320
_DAYS_BY_NAME = 4
"""So near, the day of the week is enough."""
_one_at_a_time = threading.Lock()


@dataclass(frozen=True)
class _Sources:
    """All that the board rests on, apart from the time."""

    last_entry: tuple[int, str | None]
    today: Today
    gauges: tuple[GaugeStatus, ...]
    handovers: tuple[Handover, ...]
    mail: tuple[Mail, ...]
    catalogue: object


@dataclass
class _Drawn:
    html: Markup = field(default_factory=Markup)
    good_until: float = 0


@lru_cache(maxsize=16)
def _kept(desk: Desk, sources: _Sources, may_assess: bool, may_decide: bool) -> _Drawn:
    return _Drawn()


def board_html(desk: Desk, today: Today, *, may_assess: bool, may_decide: bool) -> Markup:
    office = desk.office
    sources = _Sources(
        board.archive_head(office),
        today,
        gauge_statuses(office, today.port),
        tuple(waiting_handovers(office)),
        tuple(mail_in_trouble(office)),
        installed_catalogue(),
    )
    drawn = _kept(desk, sources, may_assess, may_decide)
    if time.time() >= drawn.good_until:
        with _one_at_a_time:  # after a change, every screen would otherwise check every clearance at once
            if time.time() >= drawn.good_until:
                drawn.html, drawn.good_until = _draw(desk, sources, may_assess=may_assess, may_decide=may_decide)
    return drawn.html


def _draw(desk: Desk, sources: _Sources, **rights: bool) -> tuple[Markup, float]:
    now, port, weather = time.time(), sources.today.port, sources.today.weather
    zone, units = sources.today.zone, sources.today.units
    found = board.movement_board(desk.rechecker())
    clock = _Clock(zone, now)
    with lengths_in(units):
        bars = [*map(_bar_of_a_handover, sources.handovers)]
        bars += [bar for row in (*found.to_decide, *found.coming) if (bar := _bar(row))]
        context = {
            "handovers": [_handover_cells(each, clock) for each in sources.handovers],
            "to_decide": [_cells(each, clock) for each in found.to_decide],
            "coming": [_cells(each, clock) for each in found.coming],
            "set_aside": [_cells(each, clock) for each in found.set_aside],
            "wide": timeline(bars, board.main_tide(port), zone, now, width=_WIDE),
            "narrow": timeline(bars, board.main_tide(port), zone, now, width=_NARROW),
            "weather": port and weather_summary(weather, units, zone),
            "gauges": [(each, " ".join(each.sentences())) for each in sources.gauges],
            "warnings": tide_warnings(port, now) if port else [],
            "zone_warning": port and zone_warning(port, now),
            "mail": sources.mail,
            "zone": clock.zone_now,
        }
    lapses = [weather.lapses] if weather and weather.lapses > now else []
    good_until = min([found.changes_at, (now // _REDRAWN_EVERY_S + 1) * _REDRAWN_EVERY_S, *lapses])
    return Markup(environment().get_template("desk/movements.html").render(context | rights)), good_until


class _Clock:
    """Short times, with the day where it is not today, and the zone where the clocks will have changed."""

    def __init__(self, zone: tzinfo, now: float) -> None:
        self._zone, self._now = zone, moment_at(now, zone)
        self.zone_now = zone_label(self._now)

    def at(self, seconds: float, after: float | None = None) -> str:
        moment = moment_at(seconds, self._zone)
        understood = self._now if after is None else moment_at(after, self._zone)
        day = "" if moment.date() == understood.date() else f"{written_weekday(moment)} "
        if day and -1 <= (moment.date() - self._now.date()).days <= _DAYS_BY_NAME:
            day = day[:4]
        around = (moment_at(seconds + each, self._zone) for each in (-3600, 3600))
        is_plain = len({each.utcoffset() for each in (*around, self._now, understood)}) == 1
        zone = "" if is_plain else f" {zone_label(moment)}"
        return f"{day}{moment:%H:%M}{zone}"

    def span(self, opens: float, closes: float) -> str:
        return f"{self.at(opens)} to {self.at(closes, opens)}" if opens < closes else f"{self.at(opens)} only"


def _figures(of: "board.Movement | Handover") -> dict[str, Any]:
    return {
        "direction": of.direction or "",
        "route": of.route or "",
        "draught": figure(of.draught_m, "m", "up"),
        "margin": of.margin,
    }


def _cells(row: BoardRow, clock: _Clock) -> dict[str, Any]:
    listing, movement, gate = row.listing, row.movement, row.next_gate
    cells = dict.fromkeys(("direction", "route", "draught", "margin", "window"), "")
    if movement:
        cells = _figures(movement) | {"window": clock.span(movement.opens, movement.closes) if row.was_allowed else ""}
    if row.state is board.FLAGGED:  # the margin that was signed is no longer true
        cells["margin"] = cells["margin"] and f"was {cells['margin']}"
    return cells | {
        "id": listing.id,
        "sails_on": (movement and movement.dispensation) or listing.id,
        "ship": listing.ship,
        "state": row.state,
        "is_flagged": row.state is board.FLAGGED,
        "was_allowed": row.was_allowed,
        "reasons": row.reasons,
        "planned": clock.at(datetime.fromisoformat(listing.departure).timestamp()),
        "gate": gate and f"{gate.leg} {gate.event} {clock.at(gate.at)}",
    }


def _handover_cells(handover: Handover, clock: _Clock) -> dict[str, Any]:
    return _figures(handover) | {
        "ship": handover.ship,
        "planned": clock.at(handover.departure),
        "address": f"/assessment?{handover.query}&handover={handover.id}",
        "words": f"Assessed as {handover.verdict}, and handed over by {handover.by} at {clock.at(handover.at)}.",
        "note": handover.note,
    }


def _bar(row: BoardRow) -> Bar | None:
    if (movement := row.movement) is None:
        return None
    label = f"{row.listing.ship[:22]}, {movement.direction}" if movement.direction else row.listing.ship[:22]
    label += "" if row.state.tone == "approved" else f": {row.state.word}"
    return Bar(label, row.state.tone, movement.opens, movement.departure, movement.closes, movement.ends)


def _bar_of_a_handover(handover: Handover) -> Bar:
    departs = handover.departure
    return Bar(f"{handover.ship[:22]}: not signed", "plain", departs, departs, departs, departs)

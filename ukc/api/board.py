"""The movement board: what is coming, and what needs a decision."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass

from ukc.archive.entries import Listing, is_same_ship, plain_ship_name
from ukc.archive.store import STANDING, WITHDRAWN
from ukc.engine.passage import HOUR
from ukc.engine.results import REFERRED
from ukc.model.curves import TideCurve
from ukc.office.issuing import Office
from ukc.office.movements import Movement as Movement, lets_her_sail
from ukc.office.rechecks import Rechecker, UpcomingTransit
from ukc.office.states import (
    FLAGGED as FLAGGED,
    NOT_CHECKED as NOT_CHECKED,
    OVER as OVER,
    State as State,
    state_of as state_of,
)
from ukc.port.ports import Port

_SHOWN_AFTERWARDS = 12 * HOUR


@dataclass(frozen=True)
class NextGate:
    leg: str
    event: str
    """Opens or closes."""
    at: float


@dataclass(frozen=True)
class BoardRow:
    listing: Listing
    movement: Movement | None
    state: State
    reasons: tuple[str, ...]
    """Why it needs a decision."""
    next_gate: NextGate | None

    @property
    def was_allowed(self) -> bool:
        """It was approved or dispensed, and has not been withdrawn."""
        return lets_her_sail(self.listing)


@dataclass(frozen=True)
class Board:
    to_decide: list[BoardRow]
    coming: list[BoardRow]
    set_aside: list[BoardRow]
    """Withdrawn, refused or over."""
    changes_at: float
    """When the passing of time alone next changes it."""


def archive_head(office: Office) -> tuple[int, str | None]:
    return office.archive.head()


def movement_board(rechecker: Rechecker) -> Board:
    now = time.time()
    upcoming = rechecker.upcoming(now - _SHOWN_AFTERWARDS)
    by_ship: dict[str, list[UpcomingTransit]] = {}
    for each in upcoming:
        for key in filter(None, (plain_ship_name(each.listing.ship), each.listing.imo)):
            by_ship.setdefault(key, []).append(each)
    to_decide: list[BoardRow] = []
    coming: list[BoardRow] = []
    set_aside: list[BoardRow] = []
    moments = [math.inf]
    for each in upcoming:
        listing, movement = each.listing, each.movement
        is_live = listing.status not in WITHDRAWN and (movement is None or movement.ends >= now)
        reasons = [*each.recheck.reasons] if is_live else []
        if is_live and movement:
            hers = {
                e.listing.id: e
                for key in (plain_ship_name(listing.ship), listing.imo)
                for e in by_ship.get(key or "", ())
            }
            reasons += _conflicts(listing, movement, [*hers.values()])
            moments.append(movement.ends)
        gate = _next_gate(movement, now) if is_live and movement and lets_her_sail(listing) else None
        moments += [gate.at] if gate else []
        row = BoardRow(listing, movement, state_of(listing, each.recheck), tuple(reasons), gate)
        (to_decide if reasons else coming if is_live and lets_her_sail(listing) else set_aside).append(row)
    return Board(to_decide, coming, set_aside[::-1], min(moments))


def _conflicts(listing: Listing, movement: Movement, hers: list[UpcomingTransit]) -> Iterator[str]:
    others = [
        each.listing
        for each in hers
        if each.listing.id != listing.id
        and each.listing.status not in WITHDRAWN
        and is_same_ship(each.listing.ship, each.listing.imo, listing.ship, listing.imo)
        and each.movement
        and each.movement.overlaps(movement)
    ]
    if lets_her_sail(listing):
        for other in others:
            if lets_her_sail(other):
                yield f"{other.id} also lets her sail at this time. Revoke the one that is not wanted."
            elif other.number > listing.number:
                yield f"She has since been {other.verdict} for about this time, in {other.id}."
    elif (listing.status, listing.verdict) == (STANDING, REFERRED) and all(e.number < listing.number for e in others):
        yield "She is referred to the harbour master."


def _next_gate(movement: Movement, now: float) -> NextGate | None:
    """The gates of a deep leg are open for many hours, so only those that bear on her own passage count."""
    events = []
    enters = movement.departure
    for leg in movement.legs:
        if leg.gate:
            opens, closes = leg.gate
            if opens >= enters - (movement.departure - movement.opens) - HOUR:
                events.append(NextGate(leg.name, "opens", opens))
            events.append(NextGate(leg.name, "closes", closes))
        enters = leg.leaves
    return min((each for each in events if each.at > now), key=lambda each: each.at, default=None)


def main_tide(port: Port | None) -> TideCurve | None:
    """That of its first station."""
    return next((each for each in port.stations.tides.values() if each and not each.is_blank), None) if port else None

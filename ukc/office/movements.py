"""A ship's movement, as the signed entries that allow it give it."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from ukc.archive.entries import Listing
from ukc.archive.store import DISPENSED, STANDING, Search
from ukc.engine.passage import DAY
from ukc.engine.results import APPROVED
from ukc.model.ship import Draughts
from ukc.office.issuing import Office
from ukc.quantities.feet import METRES
from ukc.record.assessment_data import AssessmentData
from ukc.record.records import CLEARANCE, DISPENSATION, Record
from ukc.record.signed_assessment import signed_assessment
from ukc.report.card import margin_in_words

LONGEST_FOLLOWED = 3 * DAY
"""After her planned departure. A longer passage or stay is not watched to its end."""


class TimedLeg(NamedTuple):
    name: str
    leaves: float
    gate: tuple[float, float] | None


@dataclass(frozen=True, eq=False)
class Movement:
    """Times are in seconds since 1970."""

    clearance: str
    dispensation: str | None
    port: str | None
    route: str | None
    direction: str | None
    draught_m: float
    margin: str
    """As her card prints it."""
    departure: float
    opens: float
    closes: float
    """Her last departure."""
    ends: float
    """When she would finish, if she left as late as she may."""
    legs: tuple[TimedLeg, ...]
    signatures: tuple[tuple[str, str], ...]
    """The key and the time of each entry."""

    @property
    def first_gate(self) -> float:
        return min([self.opens, *(each.gate[0] for each in self.legs if each.gate)])

    def overlaps(self, other: "Movement") -> bool:
        return self.opens <= other.ends and other.opens <= self.ends


def lets_her_sail(listing: Listing) -> bool:
    is_approved = (listing.status, listing.verdict) == (STANDING, APPROVED)
    return listing.kind == CLEARANCE and (is_approved or listing.status == DISPENSED)


def movement_of(office: Office, clearance: Listing) -> Movement:
    granted = []
    if clearance.status == DISPENSED:
        later = office.archive.search(Search(subject=clearance.id, kind=DISPENSATION))
        granted = [each.id for each in later if each.status == STANDING]
    return _movement(office, clearance.id, next(iter(granted), None))


def terms_of(office: Office, clearance: Record, dispensation: str | None) -> AssessmentData:
    """What she sails on. A dispensation of format 1 has no terms of its own."""
    granted = office.fetch(dispensation)[1].record if dispensation else None
    if granted and granted.kind == DISPENSATION and granted.assessment:
        return granted.assessment
    assert clearance.kind == CLEARANCE
    return clearance.assessment


@lru_cache(maxsize=4096)
def _movement(office: Office, clearance: str, dispensation: str | None) -> Movement:
    record = office.fetch(clearance)[1].record
    assert record.kind == CLEARANCE
    signed = [record, office.fetch(dispensation)[1].record] if dispensation else [record]
    transit = record.transit
    terms = signed_assessment(terms_of(office, record, dispensation), transit["timezone"])
    departure, holds = terms.departure.timestamp(), terms.holds
    opens, closes = (holds.opens.timestamp(), holds.closes.timestamp()) if holds else (departure, departure)
    legs = tuple(
        TimedLeg(
            leg.name,
            (leg.leaves or terms.departure).timestamp(),
            (leg.gate.opens.timestamp(), leg.gate.closes.timestamp()) if leg.gate else None,
        )
        for leg in terms.legs
    )
    return Movement(
        clearance=clearance,
        dispensation=dispensation,
        port=transit.get("port"),
        route=transit.get("route"),
        direction=transit.get("direction"),
        draught_m=Draughts.model_validate(transit["ship"]["draught"]).deepest,
        margin=margin_in_words(terms, transit.get("units", METRES)),
        departure=departure,
        opens=opens,
        closes=closes,
        ends=min(closes + max(each.leaves for each in legs) - departure, departure + LONGEST_FOLLOWED),
        legs=legs,
        signatures=tuple((each.key_id, each.issued_at) for each in signed),
    )

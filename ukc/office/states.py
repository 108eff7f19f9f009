"""What has become of an entry, in the words that the board, the card and the mail all use."""

from dataclasses import dataclass

from ukc.archive.entries import Listing
from ukc.archive.store import DISPENSED, REVOKED, SUPERSEDED
from ukc.engine.results import APPROVED, REFERRED, REFUSED
from ukc.office.rechecks import Recheck
from ukc.record.records import DISPENSATION, REVOCATION


@dataclass(frozen=True)
class State:
    word: str
    tone: str
    meaning: str
    """For whoever would sail on it."""


_NOT_ON_IT = "She must not sail on it."
FLAGGED = State("no longer holds", REFUSED, "Do not rely on it. Call the harbour master before she sails or goes on.")
NOT_CHECKED = State("not checked", REFERRED, "It is not known whether it still holds. Call the harbour master.")
OVER = State("time has passed", "plain", "The time for this passage has passed.")
_OF_A_REVOCATION = State(REVOCATION, "plain", "It withdraws the entry that it names.")
_STATES = {
    APPROVED: State(APPROVED, APPROVED, "It is in force, and holds on the port's present data."),
    DISPENSED: State(DISPENSED, REFERRED, "She may sail only on the terms of the dispensation, which is in force."),
    REFUSED: State(REFUSED, REFUSED, "She may not make this transit."),
    REFERRED: State(REFERRED, REFERRED, "She may not sail unless the harbour master allows it."),
    REVOKED: State(REVOKED, REFUSED, f"It has been revoked. {_NOT_ON_IT}"),
    SUPERSEDED: State(SUPERSEDED, REFUSED, f"A later entry has replaced it. {_NOT_ON_IT}"),
}


def state_of(listing: Listing, recheck: Recheck) -> State:
    if listing.kind == REVOCATION:
        return _OF_A_REVOCATION
    if listing.status in (REVOKED, SUPERSEDED):
        return _STATES[listing.status]
    if recheck.reasons:
        return NOT_CHECKED if recheck.is_unknown else FLAGGED
    if listing.status == DISPENSED or listing.kind == DISPENSATION:
        return _STATES[DISPENSED] if recheck.holds_now else OVER
    return OVER if listing.verdict == APPROVED and not recheck.holds_now else _STATES[listing.verdict]

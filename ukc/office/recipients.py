"""Who was sent each report, and what they were last told of it. They are told again whenever that changes."""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime

import sqlalchemy as sa

from ukc.archive.entries import Listing
from ukc.archive.schema import recipients
from ukc.archive.store import DISPENSED, SUPERSEDED, Search
from ukc.engine.passage import DAY
from ukc.engine.results import APPROVED, REFERRED, REFUSED
from ukc.errors import NotFoundError, NotGenuineError
from ukc.office.card_links import card_link, desk_url
from ukc.office.issuing import Office
from ukc.office.movements import movement_of
from ukc.office.outbox import Letter, post
from ukc.office.recheck_reasons import Loss, loss_in
from ukc.office.rechecks import Rechecker
from ukc.office.states import FLAGGED, NOT_CHECKED, OVER, State, state_of
from ukc.quantities.times import recorded_moment, written
from ukc.record.records import CLEARANCE, DISPENSATION, REVOCATION
from ukc.report.entry_facts import name_of_entry

_FLAGGED_IN_PART = "holds only in part"
_FOLLOWED_FOR = 7 * DAY
"""After her departure. It is long enough for a desk that was stopped to catch up."""


def send_report(office: Office, rechecker: Rechecker, reference: str, addresses: Sequence[str], *, again: bool) -> str:
    """It gives the entry that was sent: her dispensation, if she has one. Unless `again`, nobody gets it twice."""
    listing = office.fetch(reference)[0]
    if listing.status == DISPENSED:
        listing = office.fetch(movement_of(office, listing).dispensation or reference)[0]
    letter, standing = _letter(office, rechecker, listing, listing.id)[1], _standing(rechecker, listing)
    with office.archive.database.writing() as connection:
        for address in addresses:
            if _add(connection, listing, address, standing) or again:
                post(connection, listing.id, address, letter)
    return listing.id


def _standing(rechecker: Rechecker, listing: Listing) -> str:
    """What people are told again for a change in. One who heard that her planned time held must hear when it fails."""
    recheck = rechecker.recheck(listing)
    state = state_of(listing, recheck)
    is_in_part = state is FLAGGED and loss_in(recheck.reasons) < Loss.WHOLE
    return _FLAGGED_IN_PART if is_in_part else state.word


def _add(connection: sa.Connection, listing: Listing, address: str, standing: str) -> bool:
    """False if it was there already."""
    same = (recipients.c.reference == listing.id, sa.func.lower(recipients.c.address) == address.lower())
    if connection.execute(sa.select(recipients.c.address).where(*same)).first():
        return False
    now = time.time()
    until = int(max(datetime.fromisoformat(listing.departure).timestamp(), now) + _FOLLOWED_FOR)
    connection.execute(recipients.delete().where(recipients.c.until < int(now)))
    connection.execute(
        recipients.insert(), {"reference": listing.id, "address": address, "told": standing, "until": until}
    )
    return True


def tell_of_changes(office: Office, new_rechecker: Callable[[], Rechecker]) -> None:
    """It compares states, so it also finds what a command, another desk or an edited file has changed."""
    database = office.archive.database
    if not database.exists():
        return
    told: dict[str, dict[str, str]] = {}
    with database.reading() as connection:
        for row in connection.execute(recipients.select().where(recipients.c.until >= int(time.time()))):
            told.setdefault(row.reference, {})[row.address] = row.told
    if not told:
        return
    rechecker = new_rechecker()  # only now, so that it is never older than what they were told
    for listing in office.archive.listings_of(told):
        standing = _standing(rechecker, listing)
        up_to_date = (standing, FLAGGED.word) if standing == _FLAGGED_IN_PART else (standing,)
        behind = {address: word for address, word in told[listing.id].items() if word not in up_to_date}
        if behind and standing not in (NOT_CHECKED.word, OVER.word):
            with suppress(NotFoundError, NotGenuineError):  # one damaged entry must not silence the others
                _tell(office, rechecker, listing, behind)


def _tell(office: Office, rechecker: Rechecker, listing: Listing, behind: dict[str, str]) -> None:
    """They go on to follow the entry that supersedes it, or its dispensation."""
    cause = _what_followed(office, listing)
    successor = cause if cause and listing.status in (SUPERSEDED, DISPENSED) and cause.kind != REVOCATION else None
    about = successor if successor and listing.status == DISPENSED else listing
    state, letter = _letter(office, rechecker, about, cause.id if cause else None)
    its_own, of_the_successor = _standing(rechecker, listing), _standing(rechecker, successor or listing)
    with office.archive.database.writing() as connection:
        for address, word in behind.items():
            row = (recipients.c.reference == listing.id, recipients.c.address == address, recipients.c.told == word)
            if not connection.execute(recipients.update().where(*row).values(told=its_own)).rowcount:
                continue  # another worker was first
            is_new = successor is not None and _add(connection, successor, address, of_the_successor)
            # What becomes of a dispensation is told under that entry, and not here as well.
            had_a_dispensation = (
                listing.kind == CLEARANCE and listing.verdict != APPROVED and word not in (REFUSED, REFERRED)
            )
            is_news = not had_a_dispensation if about is listing else is_new
            if is_news:
                holds_again = word in (FLAGGED.word, _FLAGGED_IN_PART) and state.tone != REFUSED
                post(connection, about.id, address, _holding_again(letter) if holds_again else letter)


def _holding_again(letter: Letter) -> Letter:
    news = "You were told that this no longer held. What stood against it has gone, and it holds again."
    return replace(
        letter, subject=f"{letter.subject.rpartition(': ')[0]}: HOLDS AGAIN", body=f"{news}\n\n{letter.body}"
    )


def _what_followed(office: Office, listing: Listing) -> Listing | None:
    """The newest decision on it, on its dispensation, or on the clearance that it is a dispensation for."""
    later = [*office.archive.search(Search(subject=listing.id))]
    for each in [each for each in later if each.kind == DISPENSATION]:
        later += office.archive.search(Search(subject=each.id))
    if listing.kind == DISPENSATION:
        later += [each for each in office.archive.search(Search(subject=listing.subject)) if each.kind != DISPENSATION]
    return max((each for each in later if each.number > listing.number), key=lambda e: e.number, default=None)


def _letter(office: Office, rechecker: Rechecker, listing: Listing, attached: str | None) -> tuple[State, Letter]:
    record, recheck = office.fetch(listing.id)[1].record, rechecker.recheck(listing)
    state, about, name = state_of(listing, recheck), record.facts, name_of_entry(listing.kind, listing.verdict)
    departs = written(recorded_moment(about.departure, about.timezone))
    paragraphs = [
        f"{about.ship}, departing {departs}",
        f"{name.title()} {listing.id}: {state.word.upper()}. {state.meaning}",
    ]
    if state in (FLAGGED, NOT_CHECKED):
        paragraphs += recheck.reasons
    if cause := _what_followed(office, listing):
        paragraphs.append(_in_a_paragraph(office, rechecker, cause))
    if link := card_link(record, desk_url()):
        paragraphs.append(f"The present status of {listing.id}:\n{link}")
    if attached:
        paragraphs.append(f"The signed files of {attached} are attached.")
    paragraphs.append(about.port or "The harbour desk")
    subject = f"{'DEMONSTRATION: ' if record.demonstration else ''}{name.title()} {listing.id}: {state.word.upper()}"
    return state, Letter(subject, "\n\n".join(paragraphs) + "\n", attached)


def _in_a_paragraph(office: Office, rechecker: Rechecker, decision: Listing) -> str:
    record = office.fetch(decision.id)[1].record
    text = (
        f"{record.issued_by} signed the {name_of_entry(decision.kind, decision.verdict)} {decision.id}: {record.reason}"
    )
    if decision.kind == CLEARANCE:
        departs = written(recorded_moment(record.facts.departure, record.facts.timezone))
        text += f"\nThat is for a departure at {departs}. {state_of(decision, rechecker.recheck(decision)).meaning}"
        if link := card_link(record, desk_url()):
            text += f"\n{link}"
    return text

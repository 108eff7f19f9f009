"""The pilot's card of one entry, for whoever has its link."""

import hmac
import time
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from ukc.api.archive import OpenedEntry, open_entry
from ukc.engine.passage import DAY
from ukc.errors import NotFoundError, NotGenuineError, Problem
from ukc.office.card_links import DESK_URL as DESK_URL, card_link as card_link, desk_url as desk_url
from ukc.office.issuing import Office
from ukc.record.records import CLEARANCE, REVOCATION, Record
from ukc.record.replayable import recorded_transit
from ukc.record.signed_assessment import signed_assessment
from ukc.report.clearance import card_document
from ukc.report.decision import dispensation_document
from ukc.report.layout import Document


@dataclass(frozen=True)
class Card:
    entry: OpenedEntry
    document: Document


def link_lapses(record: Record) -> float:
    """A day after the latest time at which she could finish."""
    assert record.kind != REVOCATION and record.assessment
    terms = record.assessment
    departs = datetime.fromisoformat(terms["departure"])
    latest = datetime.fromisoformat(terms["holds"]["closes"]) if terms["holds"] else departs
    return (latest + (datetime.fromisoformat(terms["arrival"] or terms["departure"]) - departs)).timestamp() + DAY


def open_card(office: Office, reference: str, key: str) -> Card:
    """A wrong link tells nothing, not even whether there is such an entry."""
    entry = None
    with suppress(NotFoundError, NotGenuineError):
        entry = open_entry(office, reference)
    record = entry.stored.record if entry else None
    is_right = (
        record and record.card_key and hmac.compare_digest(record.card_key.encode(), key.encode(errors="replace"))
    )
    if not (entry and record and is_right and record.kind != REVOCATION and time.time() <= link_lapses(record)):
        cause = "This link has lapsed, or is not right. Do not rely on the paper that it came from."
        raise NotFoundError(Problem(cause, "Ask the harbour master."))
    assert record.assessment
    transit, assessment = recorded_transit(record), signed_assessment(record.assessment, record.facts.timezone)
    if record.kind == CLEARANCE:
        return Card(entry, card_document(record, transit, assessment))
    return Card(entry, dispensation_document(record, transit, assessment))

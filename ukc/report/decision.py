"""Lays out a dispensation or a revocation."""

from collections.abc import Sequence
from datetime import datetime

from ukc.quantities.times import written
from ukc.record.records import DISPENSATION, DispensationRecord, RevocationRecord
from ukc.report.clearance import SMALL_PRINT, issued_block
from ukc.report.layout import Block, Document, facts


def decision_document(record: DispensationRecord | RevocationRecord, objections: Sequence[str] = ()) -> Document:
    """`objections` are the reasons why a transit that is dispensed was not approved."""
    subject = record.subject
    granted = record.kind == DISPENSATION
    transit = facts(
        ("Ship", subject.ship),
        ("IMO number", subject.imo),
        ("Departs", written(datetime.fromisoformat(subject.departure))),
        ("Policy", "; ".join(subject.policies)),
        (subject.kind.title(), subject.id),
        ("Computed verdict", subject.verdict),
    )
    sentence = (
        f"{record.issued_by} allows {subject.ship} to make this transit, although it was {subject.verdict}."
        if granted
        else f"The {subject.kind} {subject.id} for {subject.ship} no longer holds."
    )
    return Document(
        title=record.kind.title(),
        id=record.id,
        port=subject.port or "",
        word="Dispensed" if granted else "Revoked",
        tone="referred" if granted else "refused",
        sentence=sentence,
        front=[
            Block("Transit", transit, note="This decision does not alter the computed verdict."),
            Block("Reason", points=[record.reason]),
            Block("Conditions", points=record.conditions if record.kind == DISPENSATION else []),
            Block("What stood against it", points=list(objections)),
            issued_block(record),
        ],
        sections=[],
        small_print=SMALL_PRINT,
        demonstration=record.demonstration,
    )

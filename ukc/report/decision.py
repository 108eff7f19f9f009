"""Lays out a dispensation or a revocation."""

from dataclasses import replace
from datetime import datetime

from ukc.engine.results import Assessment
from ukc.engine.water_words import correction_sentences
from ukc.model.transit import Transit
from ukc.quantities.times import written
from ukc.record.records import DispensationRecord, RevocationRecord
from ukc.report.clearance import SMALL_PRINT, issued_block
from ukc.report.front_page import condition_sentences, left_to_the_pilot, passage_facts, ship_facts
from ukc.report.layout import Block, Document, facts
from ukc.report.tables import legs_block, rule_figures


def allowance_blocks(transit: Transit, assessment: Assessment) -> list[Block]:
    """What a dispensation accepts, and what it allows."""
    shortfalls = [
        f"On {leg.name} she is {rule_figures(rule)[2].removeprefix('-')} "
        f"{'short of' if rule.comparison in ('at_least', 'above') else 'over the limit of'} rule {rule.id}."
        for leg in assessment.legs
        for rule in leg.rules
        if rule.passed is False and not rule.advisory and rule.margin is not None and rule_figures(rule)[2]
    ]
    allowed = [
        f"She departs at {written(assessment.departure)} and at no other time.",
        *condition_sentences(assessment),
        *correction_sentences(transit),
    ]
    return [
        Block("The shortfall that is accepted", points=[*assessment.reasons, *shortfalls]),
        Block("What it allows", points=allowed, note=left_to_the_pilot(assessment)),
    ]


def dispensation_document(record: DispensationRecord, transit: Transit, assessment: Assessment) -> Document:
    subject = record.subject
    data = "the port's data as they then stood" if transit.port else "the inputs of her clearance"
    # The least margin under the keel need not be where she fails, so only the shortfall is given.
    passage = passage_facts(transit, replace(assessment, controlling=None))
    verdict = facts(("Clearance", subject.id), ("Computed verdict", assessment.verdict))
    return Document(
        title="Dispensation",
        id=record.id,
        port=subject.port or "",
        word="Dispensed",
        tone="referred",
        sentence=(
            f"{record.issued_by} allows {subject.ship} to make this transit, although it is {assessment.verdict}. "
            f"It was assessed again at signing, on {data}."
        ),
        front=[
            Block("Ship", ship_facts(transit.ship), half=True),
            Block("Passage", [*passage, *verdict], half=True),
            Block("Reason", points=[record.reason], half=True),
            Block("Conditions", points=record.conditions, half=True),
            *allowance_blocks(transit, assessment),
            legs_block(assessment),
            issued_block(record),
        ],
        sections=[],
        small_print=SMALL_PRINT,
        demonstration=record.demonstration,
    )


def revocation_document(record: RevocationRecord) -> Document:
    subject = record.subject
    transit = facts(
        ("Ship", subject.ship),
        ("IMO number", subject.imo),
        ("Departs", written(datetime.fromisoformat(subject.departure))),
        ("Policy", "; ".join(subject.policies)),
        (subject.kind.title(), subject.id),
        ("Computed verdict", subject.verdict),
    )
    return Document(
        title="Revocation",
        id=record.id,
        port=subject.port or "",
        word="Revoked",
        tone="refused",
        sentence=f"The {subject.kind} {subject.id} for {subject.ship} no longer holds.",
        front=[
            Block("Transit", transit, note="This decision does not alter the computed verdict."),
            Block("Reason", points=[record.reason]),
            issued_block(record),
        ],
        sections=[],
        small_print=SMALL_PRINT,
        demonstration=record.demonstration,
    )

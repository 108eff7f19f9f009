"""Lays out a dispensation or a revocation."""

from dataclasses import replace

from ukc.engine.results import Assessment
from ukc.model.transit import Transit
from ukc.quantities.feet import lengths_in
from ukc.quantities.times import recorded_moment, written
from ukc.record.records import DispensationRecord, RevocationRecord
from ukc.report.card import gate_conditions, gates_and_bridges, ship_and_tide, without_gates
from ukc.report.clearance import SMALL_PRINT, issued_block
from ukc.report.entry_facts import name_of_entry
from ukc.report.front_page import (
    condition_sentences,
    danger_sentences,
    left_to_the_pilot,
    passage_facts,
    ship_facts,
    water_sentences,
)
from ukc.report.layout import Block, Document, Section, facts
from ukc.report.rule_words import RuleWords
from ukc.report.tables import legs_block, rule_figures


def allowance_blocks(transit: Transit, assessment: Assessment) -> list[Block]:
    """What a dispensation accepts, and what it allows."""
    shortfalls = [
        f"On {leg.name} she is {rule_figures(rule)[2].removeprefix('-')} "
        f"{'short of' if rule.comparison in ('at_least', 'above') else 'over the limit of'} "
        f"{rule.source or 'the rule'}."
        for leg in assessment.legs
        for rule in leg.rules
        if rule.passed is False and not rule.advisory and rule.margin is not None and rule_figures(rule)[2]
    ]
    allowed = [
        f"She departs at {written(assessment.departure)} and at no other time.",
        *danger_sentences(transit, assessment),
        *condition_sentences(assessment),
        *water_sentences(transit, assessment),
    ]
    words = RuleWords.of(assessment)
    return [
        Block("The shortfall that is accepted", points=[*map(words.in_text, assessment.reasons), *shortfalls]),
        Block("What it allows", points=allowed, note=words.in_text(left_to_the_pilot(assessment))),
    ]


def dispensation_document(record: DispensationRecord, transit: Transit, assessment: Assessment) -> Document:
    subject = record.subject
    data = "the port's data as they then stood" if transit.port else "the inputs of her clearance"
    basis = f"It rests on {subject.id}, which is {assessment.verdict}. She was assessed again at signing, on {data}."
    with lengths_in(transit.units):
        shortfall, allowed = allowance_blocks(transit, assessment)
        front = [
            *ship_and_tide(transit, assessment),
            Block("Reason", points=[record.reason, basis], half=True),
            Block("Conditions", points=record.conditions, half=True),
            shortfall,
            *gates_and_bridges(transit, assessment),
            *without_gates([allowed], assessment),
            issued_block(record),
        ]
        # The least margin under the keel need not be where she fails, so only the shortfall is given.
        annex = [
            Block("Ship", ship_facts(transit.ship), half=True),
            Block("Passage", passage_facts(transit, replace(assessment, controlling=None)), half=True),
            legs_block(assessment),
            Block("The gates in words", points=[each.text for each in gate_conditions(assessment).values()]),
        ]
    return Document(
        title="Dispensation",
        id=record.id,
        port=subject.port or "",
        word="Dispensed",
        tone="referred",
        sentence=(
            f"{record.issued_by} allows {subject.ship} to make this transit at {written(assessment.departure)}, "
            f"although it is {assessment.verdict}."
        ),
        front=front,
        sections=[Section("Annex: the passage", annex)],
        small_print=SMALL_PRINT,
        demonstration=record.demonstration,
    )


def revocation_document(record: RevocationRecord) -> Document:
    subject = record.subject
    transit = facts(
        ("Ship", subject.ship),
        ("IMO number", subject.imo),
        ("Departs", written(recorded_moment(subject.departure, subject.timezone))),
        ("Policy", "; ".join(subject.policies)),
        ("Withdrawn", subject.id),
    )
    return Document(
        title="Revocation",
        id=record.id,
        port=subject.port or "",
        word="Revoked",
        tone="refused",
        sentence=f"The {name_of_entry(subject.kind, subject.verdict)} {subject.id} for {subject.ship} no longer holds.",
        front=[
            Block("Transit", transit),
            Block("Reason", points=[record.reason]),
            issued_block(record),
        ],
        sections=[],
        small_print=SMALL_PRINT,
        demonstration=record.demonstration,
    )

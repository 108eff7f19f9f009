"""Lays out a transit clearance report: the pilot's card, and the annex that shows the working."""

from collections.abc import Sequence
from dataclasses import replace

from ukc.engine.chart_data import SquatCurves
from ukc.engine.results import APPROVED, Assessment, LegResult, time_shown
from ukc.model.leg import Leg
from ukc.model.transit import Transit
from ukc.quantities.feet import lengths_in
from ukc.quantities.figures import exactly, figure
from ukc.quantities.times import clock, written, written_day
from ukc.quantities.units import NAUTICAL_MILE
from ukc.quantities.vocabulary import CANAL, LOCK
from ukc.record.keyring import SHORT_ID
from ukc.record.records import CLEARANCE, ClearanceRecord, Record
from ukc.report.card import TITLES, card_blocks, gate_conditions, when_she_may_leave
from ukc.report.entry_facts import local_time_of_issue, revision_in_words
from ukc.report.front_page import leg_findings, passage_facts, ship_facts
from ukc.report.layout import Block, Document, Line, Section, Table
from ukc.report.leg_drawings import cross_section, squat_chart
from ukc.report.passage_drawings import clearance_profile
from ukc.report.passage_map import dangers_block, depth_sources_block, map_block
from ukc.report.policy_words import calibration_sentences, lock_squat_in_words, table_blocks
from ukc.report.rule_words import RuleWords
from ukc.report.tables import leg_tables, legs_block, speed_limit

_CHANNELS = {CANAL: "canal", LOCK: "lock"}
SMALL_PRINT = (
    "This report supports, and does not replace, the judgement of the master and the pilot. The file is signed, and "
    "the port can confirm that it is genuine and has not been withdrawn."
)
_HOW_TO_CHECK = (
    "Drop this file on the page Verify of the port's desk, or run 'ukc verify' with the issuer's public key. A printed "
    "copy cannot be checked in that way."
)


def clearance_document(
    record: ClearanceRecord, transit: Transit, assessment: Assessment, curves: Sequence[SquatCurves | None]
) -> Document:
    with lengths_in(transit.units):
        words = RuleWords.of(assessment)
        annex = [replace(e, blocks=words.in_blocks(e.blocks)) for e in _annex(record, transit, assessment, curves)]
    return replace(card_document(record, transit, assessment), sections=annex)


def card_document(record: ClearanceRecord, transit: Transit, assessment: Assessment) -> Document:
    """The first page alone."""
    with lengths_in(transit.units):
        return Document(
            title=TITLES[assessment.verdict],
            id=record.id,
            port=transit.port or "",
            word=assessment.verdict.title(),
            tone=assessment.verdict,
            sentence=when_she_may_leave(transit, assessment),
            front=[*card_blocks(transit, assessment), issued_block(record)],
            sections=[],
            small_print=SMALL_PRINT,
            demonstration=record.demonstration,
        )


def issued_block(record: Record) -> Block:
    data = f", on {basis}" if (basis := revision_in_words(record)) else ""
    text = (
        f"By {record.issued_by} at {written(local_time_of_issue(record))}{data}. "
        f"Signing key {record.key_id[:SHORT_ID]}."
    )
    if record.kind == CLEARANCE and record.subject:
        return Block("Issued", points=[text, f"It supersedes {record.subject.id}: {record.reason}"])
    return Block("Issued", points=[text])


def _annex(
    record: ClearanceRecord, transit: Transit, assessment: Assessment, curves: Sequence[SquatCurves | None]
) -> list[Section]:
    passage = [
        Block("Ship", ship_facts(transit.ship), half=True),
        Block("Passage", passage_facts(transit, assessment), half=True),
        *([legs_block(assessment)] if assessment.verdict == APPROVED else []),
        map_block(transit, assessment),
        Block("Clearance along the route", drawing=clearance_profile(transit, assessment)),
        Block("The gates in words", points=[each.text for each in gate_conditions(assessment).values()]),
        Block("Notes", points=assessment.notes),
    ]
    legs, formulas = [], []
    for index, (leg, result) in enumerate(zip(transit.legs, assessment.legs, strict=True)):
        budget, rules, predictions = leg_tables(result, assessment, len(transit.policies) > 1)
        blocks = [leg_findings([*result.reasons, *result.notes]), budget, rules]
        if result.verdict != APPROVED or (assessment.controlling and assessment.controlling.leg_number == index + 1):
            blocks += [
                Block("Cross-section", drawing=cross_section(transit.ship, leg, result), half=True),
                Block("Squat against speed", drawing=squat_chart(result, curves[index]), half=True),
            ]
        title = f"Leg {index + 1}: {leg.name}"
        legs.append(Section(title, blocks, _leg_in_words(transit, leg, result, assessment), result.verdict))
        formulas.append(replace(predictions, heading=title))
    sources = [
        depth_sources_block(transit, assessment),
        dangers_block(transit, assessment),
        *_sources(record, transit),
        Block("Checking this report", points=[_HOW_TO_CHECK]),
    ]
    return [
        Section("Annex A: the passage", passage, RuleWords.of(assessment).in_text(assessment.summary)),
        *legs,
        Section("Annex B: the squat formulas", formulas),
        Section("Annex C: sources", sources),
    ]


def _leg_in_words(transit: Transit, leg: Leg, result: LegResult, assessment: Assessment) -> str:
    times = f"{clock(result.enters, assessment.departure)} to {clock(result.leaves, assessment.departure)}"
    run = f"{(leg.distance or 0) / NAUTICAL_MILE:.2f} NM at {speed_limit(leg.speed)}"
    over_ground = result.speed_over_ground_m_s
    tide = transit.tides.get(leg.tide or "")
    surveyed = leg.as_charted_at(time_shown(result, assessment)).surveyed
    parts = (
        f"{'At the berth' if leg.is_berth else run}, {times}",
        f"{figure(over_ground, 'm/s')} over the ground" if over_ground else None,
        _CHANNELS.get(leg.channel.type, f"{leg.channel.type} channel") if leg.channel else None,
        f"{exactly(leg.offset, 'm')} from the centre line" if leg.offset else None,
        leg.zone and f"zone {leg.zone}",
        f"tide at {tide.name}, datum {tide.datum}" if tide else "water level as given",
        f"surveyed {written_day(surveyed)}" if surveyed else "survey date not given",
        f"under {leg.overhead.name}" if leg.overhead else None,
    )
    return " · ".join(filter(None, parts))


def _sources(record: ClearanceRecord, transit: Transit) -> list[Block]:
    curves = [*transit.tides.values(), *transit.currents.values()]
    code = [
        Line([each.id, each.source or "a quantity for rules", each.package, each.version, each.digest[7:19]])
        for each in record.plugins
    ]
    has_a_lock = any(leg.is_lock for leg in transit.legs)
    zone_rules = f", with the time zone rules of tzdata {record.tzdata_version}" if record.local_times else ""
    return [
        Block("Tides and currents", [(curve.name, curve.source or "") for curve in curves]),
        Block(
            "Passed over in the tide and current files",
            points=[f"{curve.name}. {text}" for curve in curves for text in curve.passed_over],
        ),
        Block("Passed over in the table of traffic", points=transit.passed_over),
        Block(
            "Policies", [(policy.title, policy.description or "") for policy in transit.policies if policy.description]
        ),
        Block(
            "Squat in locks",
            points=[text for each in transit.policies if has_a_lock and (text := lock_squat_in_words(each))],
        ),
        Block("Calibrations", points=[text for each in transit.policies for text in calibration_sentences(each)]),
        *(block for policy in transit.policies for block in table_blocks(policy)),
        Block(
            "Formulas",
            table=Table(["Formula", "Source", "Package", "Version", "Code digest"], code),
            note=f"Assessed by ukc {record.ukc_version}{zone_rules}.",
        ),
    ]

"""Lays out a transit clearance report."""

from collections.abc import Sequence

from ukc.engine.chart_data import SquatCurves
from ukc.engine.results import Assessment, LegResult
from ukc.model.leg import Leg
from ukc.model.transit import Transit
from ukc.quantities.figures import exactly, figure
from ukc.quantities.times import clock, written, written_day
from ukc.quantities.vocabulary import CANAL, LOCK
from ukc.record.keyring import SHORT_ID
from ukc.record.records import CLEARANCE, ClearanceRecord, Record
from ukc.report.entry_facts import local_time_of_issue, revision_in_words
from ukc.report.front_page import findings, leg_findings, passage_facts, ship_facts, verdict_sentence
from ukc.report.layout import Block, Document, Line, Section, Table, facts
from ukc.report.leg_drawings import cross_section, squat_chart
from ukc.report.passage_drawings import clearance_profile, tide_chart
from ukc.report.policy_words import calibration_sentences, lock_squat_in_words, table_blocks
from ukc.report.tables import leg_tables, legs_block, speed_limit

_CHANNELS = {CANAL: "canal", LOCK: "lock"}
SMALL_PRINT = (
    "This report supports, and does not replace, the judgement of the master and the pilot. It is signed: "
    "check this file with 'ukc verify' and the issuer's public key. A printed copy cannot be checked."
)


def clearance_document(
    record: ClearanceRecord, transit: Transit, assessment: Assessment, curves: Sequence[SquatCurves | None]
) -> Document:
    front = [
        Block("Ship", ship_facts(transit.ship), half=True),
        Block("Passage", passage_facts(transit, assessment), half=True),
        legs_block(assessment),
        *findings(transit, assessment),
        issued_block(record),
    ]
    passage = [
        Block("Clearance along the route", drawing=clearance_profile(transit, assessment)),
        Block("Tide", drawing=tide_chart(transit, assessment)),
        Block("Notes", points=assessment.notes),
        *_sources(record, transit),
    ]
    legs = [_leg_section(n, transit, assessment, curves[n]) for n in range(len(transit.legs))]
    return Document(
        title="Transit clearance report",
        id=record.id,
        port=transit.port or "",
        word=assessment.verdict.title(),
        tone=assessment.verdict,
        sentence=verdict_sentence(assessment),
        front=front,
        sections=[*legs, Section("The passage and its sources", passage)],
        small_print=SMALL_PRINT,
        demonstration=record.demonstration,
    )


def issued_block(record: Record) -> Block:
    earlier = record.subject.id if record.kind == CLEARANCE and record.subject else None
    return Block(
        "Issued",
        facts(
            ("By", record.issued_by),
            ("On", written(local_time_of_issue(record))),
            ("Port data", revision_in_words(record)),
            ("Signing key", record.key_id[:SHORT_ID]),
            ("Supersedes", earlier and f"{earlier}: {record.reason}"),
        ),
    )


def _leg_section(index: int, transit: Transit, assessment: Assessment, curves: SquatCurves | None) -> Section:
    leg, result = transit.legs[index], assessment.legs[index]
    budget, rules, formulas = leg_tables(result, assessment, len(transit.policies) > 1)
    blocks = [
        leg_findings([*result.reasons, *result.notes]),
        budget,
        Block("Cross-section", drawing=cross_section(transit.ship, leg, result), half=True),
        Block("Squat against speed", drawing=squat_chart(result, curves), half=True),
        rules,
        formulas,
    ]
    return Section(
        f"Leg {index + 1}: {leg.name}", blocks, _leg_in_words(transit, leg, result, assessment), result.verdict
    )


def _leg_in_words(transit: Transit, leg: Leg, result: LegResult, assessment: Assessment) -> str:
    times = f"{clock(result.enters, assessment.departure)} to {clock(result.leaves, assessment.departure)}"
    run = f"{(leg.distance or 0) / 1852:.2f} NM at {speed_limit(leg.speed)}"
    over_ground = result.speed_over_ground_m_s
    tide = transit.tides.get(leg.tide or "")
    surveyed = leg.as_charted_at((result.at or assessment.departure).timestamp()).surveyed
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

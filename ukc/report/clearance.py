"""Lays out a transit clearance report."""

from datetime import datetime

from ukc.engine.assess import controlling_margin
from ukc.engine.judgement import AFLOAT, APPROVED
from ukc.engine.plain_words import capitalised, listed
from ukc.engine.results import Assessment, LegResult
from ukc.engine.rulebook import Rulebook
from ukc.model.leg import Leg, Weather
from ukc.model.ship import Ship
from ukc.model.transit import Transit
from ukc.quantities.figures import figure
from ukc.quantities.times import moment_at, read_zone, written, written_day, written_span
from ukc.record.keyring import SHORT_ID
from ukc.record.records import Record
from ukc.report.budget import printed_budget
from ukc.report.layout import Block, Document, Line, Section, Table, facts
from ukc.report.leg_drawings import cross_section, squat_chart
from ukc.report.passage_drawings import clearance_profile, tide_chart
from ukc.report.tables import clock, formulas_table, legs_table, rules_table, speed_limit

SMALL_PRINT = (
    "This report supports, and does not replace, the judgement of the master and the pilot. It is signed: "
    "check this file with 'ukc verify' and the issuer's public key. A printed copy cannot be checked."
)
_MOST_REASONS_IN_FRONT = 6


def clearance_document(record: Record, transit: Transit, rulebook: Rulebook, assessment: Assessment) -> Document:
    front = [
        Block("Ship", ship_facts(transit.ship), half=True),
        Block("Passage", passage_facts(transit, assessment), half=True),
        Block("Legs", table=legs_table(assessment), note="Each leg is shown at the moment of its least net clearance."),
        *findings(transit, assessment),
        issued_block(record, transit.timezone),
    ]
    passage = [
        Block("Clearance along the route", drawing=clearance_profile(transit, assessment)),
        Block("Tide", drawing=tide_chart(transit, assessment)),
        Block("Notes", points=assessment.notes),
        *_sources(record, transit),
    ]
    legs = [_leg_section(n, transit, rulebook, assessment) for n in range(len(transit.legs))]
    return Document(
        title="Transit clearance report",
        id=record["id"],
        port=transit.port or "",
        word=assessment.verdict.title(),
        tone=assessment.verdict,
        sentence=capitalised(assessment.summary.partition(": ")[2]),
        front=front,
        sections=[*legs, Section("The passage and its sources", passage)],
        small_print=SMALL_PRINT,
        demonstration=record["demonstration"],
    )


def draught_in_words(ship: Ship) -> str:
    forward, aft = (figure(end, "m", "down") for end in (ship.draught.forward, ship.draught.aft))
    return f"{forward} on even keel" if forward == aft else f"{forward} forward, {aft} aft"


def ship_facts(ship: Ship) -> list[tuple[str, str]]:
    overall = f", {figure(ship.loa, decimals=1)} overall" if ship.loa else ""
    return facts(
        ("Name", ship.name),
        ("IMO number", ship.imo),
        ("Type", ship.type),
        ("Length", f"{figure(ship.lpp, decimals=1)} b.p.{overall}"),
        ("Beam", figure(ship.beam, decimals=1)),
        ("Draught", draught_in_words(ship)),
        ("Air draught", ship.air_draught and figure(ship.air_draught, "m", "down")),
        ("Block coefficient", f"{ship.fullness:.3f}"),
    )


def passage_facts(transit: Transit, assessment: Assessment) -> list[tuple[str, str]]:
    control = assessment.controlling
    rule = control and ("of net clearance" if control.rule == AFLOAT else f"on rule {control.rule}")
    return facts(
        ("Route", ", ".join(filter(None, (transit.route, transit.direction)))),
        ("Departs", written(assessment.departure)),
        ("Ends", written(assessment.arrival) if assessment.arrival else "not known"),
        ("Policy", "; ".join(policy.title for policy in transit.policies)),
        ("Controlling leg", control and control.leg),
        ("Margin", control and f"{controlling_margin(assessment.legs, control)} {rule}"),
    )


def findings(transit: Transit, assessment: Assessment) -> list[Block]:
    if assessment.verdict == APPROVED:
        return [Block("Conditions", points=_conditions(transit, assessment))]
    reasons = assessment.reasons[:_MOST_REASONS_IN_FRONT]
    more = len(assessment.reasons) - len(reasons)
    advice = assessment.alternatives.sentences if assessment.alternatives else []
    return [
        Block("Why", points=reasons, note=f"{more} more are given with the legs." if more else ""),
        Block(
            "What would work",
            points=advice,
            note="Any one of these is enough. It needs a new clearance." * bool(advice),
        ),
    ]


def _conditions(transit: Transit, assessment: Assessment) -> list[str]:
    holds, ship = assessment.holds, transit.ship
    assert holds is not None
    when = f"between {written_span(holds.opens, holds.closes).replace(' to ', ' and ')}"
    density = figure(ship.reference_density, "kg/m**3")
    points = [
        f"She departs {when if holds.opens < holds.closes else f'at {written(holds.opens)}'}.",
        f"Her draught is no more than {draught_in_words(ship)}, in water of {density}.",
    ]
    if not all(leg.is_berth for leg in transit.legs):
        pace = "keeps to" if transit.is_tidal else "does not exceed"
        points.append(f"She {pace} the speed through the water given above for each leg.")
    points.append(f"The water is no lower than {'the tide used here' if transit.tides else 'the level given above'}.")
    worst = {name: max((getattr(leg, name) or 0 for leg in transit.legs), default=0) for name in Weather.model_fields}
    weather = [
        f"{name.replace('_', ' ')} {figure(value, 'm/s' if name == 'wind_speed' else 'm', 'down')}"
        for name, value in worst.items()
        if value
    ]
    if weather:
        points.append(f"The weather is no worse than was given: {listed(weather)}.")
    left_out = dict.fromkeys(
        a.name.replace("_", " ") for leg in assessment.legs for a in leg.allowances if a.value_m is None
    )
    if left_out:
        points.append(f"Not assessed on one or more legs, so left to master and pilot: {listed(left_out)}.")
    unmet = dict.fromkeys(r.id for leg in assessment.legs for r in leg.rules if r.advisory and not r.passed)
    if unmet:
        points.append(f"Advice that is not met or could not be checked: {listed(unmet)}.")
    return points


def issued_block(record: Record, timezone: str) -> Block:
    when = moment_at(datetime.fromisoformat(record["issued_at"]).timestamp(), read_zone(timezone))
    earlier = record["subject"]["id"] if record["kind"] == "clearance" and "subject" in record else None
    return Block(
        "Issued",
        facts(
            ("By", record["issued_by"]),
            ("On", written(when)),
            ("Signing key", record["key_id"][:SHORT_ID]),
            ("Supersedes", earlier and f"{earlier}: {record['reason']}"),
        ),
    )


def _leg_section(index: int, transit: Transit, rulebook: Rulebook, assessment: Assessment) -> Section:
    leg, result = transit.legs[index], assessment.legs[index]
    skipped = f"Not applicable here: {', '.join(result.rules_not_applicable)}." if result.rules_not_applicable else ""
    severe = any(each.severe_side_only for each in result.squat.predictions)
    explanation = (
        "A formula that is excluded only because conditions are more severe than it was tested in is checked all the "
        "same: if the transit would fail with its value, the transit is referred."
    )
    blocks = [
        Block("Findings", points=[f"{capitalised(each)}." for each in (*result.reasons, *result.notes)]),
        Block(f"Clearance budget at {clock(result.at, assessment.departure)}", table=printed_budget(result).table),
        Block("Cross-section", drawing=cross_section(transit.ship, leg, result), half=True),
        Block("Squat against speed", drawing=squat_chart(transit.ship, leg, result, rulebook), half=True),
        Block("Rules", table=rules_table(result, len(transit.policies) > 1), note=skipped),
        Block("Squat formulas", table=formulas_table(result), note=explanation * severe),
    ]
    return Section(
        f"Leg {index + 1}: {leg.name}", blocks, _leg_in_words(transit, leg, result, assessment), result.verdict
    )


def _leg_in_words(transit: Transit, leg: Leg, result: LegResult, assessment: Assessment) -> str:
    times = f"{clock(result.enters, assessment.departure)} to {clock(result.leaves, assessment.departure)}"
    run = f"{(leg.distance or 0) / 1852:.2f} NM at {speed_limit(leg.speed)}"
    over_ground = result.speed_over_ground_m_s
    tide = transit.tides.get(leg.tide or "")
    parts = (
        f"{'At the berth' if leg.is_berth else run}, {times}",
        f"{figure(over_ground, 'm/s')} over the ground" if over_ground else None,
        leg.channel
        and f"{leg.channel.type.removesuffix(' channel')}{'' if leg.channel.type == 'canal' else ' channel'}",
        leg.zone and f"zone {leg.zone}",
        f"tide at {tide.name}, datum {tide.datum}" if tide else "water level as given",
        f"surveyed {written_day(leg.surveyed)}" if leg.surveyed else "survey date not given",
        leg.overhead and f"under {leg.overhead.name}",
    )
    return " · ".join(filter(None, parts))


def _sources(record: Record, transit: Transit) -> list[Block]:
    curves = [*transit.tides.values(), *transit.currents.values()]
    code = [
        Line(
            [
                each["id"],
                each.get("source", "a quantity for rules"),
                f"{each['package']} {each['version']}",
                each["digest"][7:19],
            ]
        )
        for each in (*record["formulas"], *record["quantities"])
    ]
    return [
        Block("Tides and currents", [(curve.name, curve.source or "") for curve in curves]),
        Block(
            "Policies", [(policy.title, policy.description or "") for policy in transit.policies if policy.description]
        ),
        Block(
            "Formulas",
            table=Table(["Formula", "Source", "Package", "Code digest"], code),
            note=f"Assessed by ukc {record['ukc_version']}.",
        ),
    ]

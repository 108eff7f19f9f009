"""The pilot's card: all that she must keep, on one page. It is the first page of a report, and a link opens it too."""

from dataclasses import replace

from ukc.engine.gate_words import ONLY_AS_PREDICTED, gate_levels, gate_times
from ukc.engine.margins import controlling_margin
from ukc.engine.passage import MINUTE
from ukc.engine.plain_words import listed, range_in_words
from ukc.engine.results import APPROVED, REFERRED, Assessment, Condition
from ukc.model.transit import Transit
from ukc.quantities import vocabulary as q
from ukc.quantities.feet import lengths_in
from ukc.quantities.figures import exactly, figure
from ukc.quantities.times import clock, written, written_day, written_span, zone_label
from ukc.report.front_page import draught_in_words, findings, gauge_facts, policies_in_words, verdict_sentence
from ukc.report.layout import Block, Emphasis, Line, Table, facts
from ukc.report.passage_drawings import tide_chart
from ukc.report.rule_words import RuleWords
from ukc.report.tables import legs_block

TITLES = {"approved": "Transit clearance", "refused": "Refusal of transit", "referred": "Referral of transit"}


def when_she_may_leave(transit: Transit, assessment: Assessment) -> str:
    """For a transit that is not approved, it is why not."""
    if (holds := assessment.holds) is None:
        return RuleWords.of(assessment).in_text(verdict_sentence(assessment))
    verb = "begin her stay" if (transit.legs[0].duration or 0) > MINUTE else "leave"
    if holds.opens < holds.closes:
        return f"{transit.ship.name} may {verb} from {written_span(holds.opens, holds.closes)}."
    return f"{transit.ship.name} may {verb} at {written(holds.opens)}, and at no other time."


def margin_in_words(assessment: Assessment, units: str) -> str:
    """For a list. It is empty for a referral, whose figure leaves out the very thing that is in doubt."""
    if assessment.controlling is None or assessment.verdict == REFERRED:
        return ""
    with lengths_in(units):
        return controlling_margin(assessment.legs, assessment.controlling)


def card_blocks(transit: Transit, assessment: Assessment) -> list[Block]:
    if assessment.verdict != APPROVED:
        rest = [*findings(transit, assessment), legs_block(assessment)]
    else:
        rest = [*gates_and_bridges(transit, assessment), *without_gates(findings(transit, assessment), assessment)]
    return RuleWords.of(assessment).in_blocks([*ship_and_tide(transit, assessment), *rest])


def ship_and_tide(transit: Transit, assessment: Assessment) -> list[Block]:
    ship, control = transit.ship, assessment.controlling if assessment.verdict == APPROVED else None
    planned = written_span(assessment.departure, assessment.arrival) if assessment.arrival else None
    about = facts(
        ("Ship", f"{ship.name}, IMO {ship.imo}" if ship.imo else ship.name),
        ("Draught", draught_in_words(ship)),
        ("Air draught", ship.air_draught and exactly(ship.air_draught, "m")),
        ("Route", ", ".join(filter(None, (transit.route, transit.direction)))),
        ("Planned", planned or written(assessment.departure)),
        ("Tugs", None if transit.legs[0].tugs is None else str(transit.legs[0].tugs)),
        ("Planned margin", control and f"{controlling_margin(assessment.legs, control)}, on {control.leg}"),
        ("Rules", policies_in_words(transit, assessment)),
        *gauge_facts(transit),
    )
    tide = tide_chart(transit, assessment, is_small=True)
    return [Block("Ship and passage", about, half=bool(tide)), Block("Tide", drawing=tide, half=True)]


def gate_conditions(assessment: Assessment) -> dict[int | None, Condition]:
    """The one that has each leg's gate for its sentence, by the leg's number."""
    return {each.leg_number: each for each in assessment.conditions if each.quantity in (q.SPEED.name, q.STAY.name)}


def without_gates(blocks: list[Block], assessment: Assessment) -> list[Block]:
    """The table of gates says what these sentences do."""
    sentences = {each.text for each in gate_conditions(assessment).values()}
    return [replace(block, points=[each for each in block.points if each not in sentences]) for block in blocks]


def gates_and_bridges(transit: Transit, assessment: Assessment) -> list[Block]:
    gauges = [transit.tides[leg.tide].name if leg.tide else "as typed" for leg in transit.legs]
    paces = gate_conditions(assessment)
    lines = [_gate_line(transit, assessment, index, paces[index + 1], gauge) for index, gauge in enumerate(gauges)]
    pace = "Speed or stay" if any(leg.is_berth for leg in transit.legs) else "Speed"
    head = ["Leg", "Enter after", "Clear by", pace, "Water level", "Station", "Planned", "Net UKC"]
    datum = f" ({transit.chart_datum})" if transit.chart_datum else ""
    notes = [
        f"Unless marked, times are {zone_label(assessment.departure)} on {written_day(assessment.departure)}.",
        f"Water levels are above chart datum{datum}.",
        "Planned is when she enters if she keeps her plan, and Net UKC is her least net clearance then.",
    ]
    if as_predicted := [each.leg or "" for each in paces.values() if ONLY_AS_PREDICTED in each.text]:
        notes.append(f"She may sail {listed(as_predicted)} {ONLY_AS_PREDICTED}.")
    if doubtful := [each.name for each in assessment.legs if each.verdict == REFERRED]:
        notes.append(f"On {listed(doubtful)} she may have less than is shown: see the shortfall that is accepted.")
    bridges = [
        f"{leg.overhead.name}, on {leg.name}: she clears it by {figure(result.overhead_clearance_m, 'm', 'down')} "
        "at the highest water of her planned passage."
        for leg, result in zip(transit.legs, assessment.legs, strict=True)
        if leg.overhead
    ]
    return [Block("Gates", table=Table(head, lines, (6, 7)), note=" ".join(notes)), Block("Overhead", points=bridges)]


def _gate_line(transit: Transit, assessment: Assessment, index: int, pace: Condition, gauge: str) -> Line:
    leg, result = transit.legs[index], assessment.legs[index]
    allowed = range_in_words(pace.at_least, pace.at_most, pace.unit, leg.duration if leg.is_berth else leg.speed)
    if allowed.startswith("between "):
        allowed = allowed.removeprefix("between ").replace(" and ", " to ")
    if leg.is_berth:
        allowed = "let go" if index == 0 and leg.duration == MINUTE else f"stay {allowed}"
    floor, ceiling = gate_levels(transit, leg, result)
    level = f"at least {floor}" if floor else f"at most {ceiling}" if ceiling else "any"
    controls = assessment.controlling and assessment.controlling.leg_number == index + 1
    style: Emphasis = "failed" if result.verdict != APPROVED else "marked" if controls else ""
    cells = [
        f"{index + 1}  {leg.name}",
        *gate_times(transit, assessment, result),
        allowed,
        f"{floor} to {ceiling}" if floor and ceiling else level,
        gauge,
        clock(result.enters, assessment.departure),
        figure(result.net_ukc_m, "m", "down"),
    ]
    return Line(cells, style)

"""An assessment's tables, which the report, the desk and the terminal all show."""

from dataclasses import replace

from ukc.engine.plain_words import listed
from ukc.engine.results import DARKNESS, Assessment, Edge, LegResult, PredictionResult, RuleResult, Window
from ukc.quantities.figures import compared, exactly, figure, unit_to_show
from ukc.quantities.times import clock, written, written_span, zone_label
from ukc.report.budget import printed_budget, squat_source
from ukc.report.layout import Block, Emphasis, Line, Table


def speed_limit(speed: float | None) -> str:
    """As it was given, since rounding must neither raise it nor forbid it."""
    return "not known" if speed is None else exactly(speed, "m/s")


def legs_block(assessment: Assessment) -> Block:
    lines = []
    for number, leg in enumerate(assessment.legs, 1):
        controls = assessment.controlling and assessment.controlling.leg_number == number
        style: Emphasis = "failed" if leg.verdict != "approved" else "marked" if controls else ""
        cells = [
            f"{number}  {leg.name}",
            clock(leg.enters, assessment.departure),
            "at berth" if leg.berth else speed_limit(leg.speed_m_s),
            figure(leg.water_level_m, "m", "down"),
            figure(leg.static_ukc_m, "m", "down"),
            figure(leg.squat.value_m, "m", "up"),
            figure(leg.net_ukc_m, "m", "down"),
            leg.verdict if leg.verdict != "approved" else "controls" if controls else "passes",
        ]
        lines.append(Line(cells, style))
    head = ["Leg", "Enters", "Speed", "Water level", "Static", "Squat", "Net", "Result"]
    note = "Each leg is shown at the moment of its least net clearance."
    if assessment.arrival and assessment.arrival.utcoffset() != assessment.departure.utcoffset():
        note += f" The clocks change. Unless marked, times are {zone_label(assessment.departure)}."
    if any(leg.squat.basis or leg.squat.factor for leg in assessment.legs):
        note += f" {_sources_of_squat(assessment)}"
    return Block("Legs", table=Table(head, lines, (1, 2, 3, 4, 5, 6)), note=note)


def _sources_of_squat(assessment: Assessment) -> str:
    legs: dict[str, list[str]] = {}
    for leg in (each for each in assessment.legs if each.squat.governing and each.squat.value_m):
        legs.setdefault(squat_source(leg), []).append(leg.name)
    clauses = "; ".join(f"{source} on {listed(names)}" for source, names in legs.items())
    return f"The squat is from {clauses}." if legs else ""


def rule_figures(rule: RuleResult) -> tuple[str, str, str]:
    unit = unit_to_show(rule.quantity, rule.unit)
    if isinstance(rule.required, float) and isinstance(rule.actual, float):
        return compared(rule.required, rule.actual, unit, rule.comparison in ("at_least", "above"))
    absent = "not known" if rule.passed is None else "unlimited"
    required, actual = (
        each if isinstance(each, str) else absent if each is None else figure(each, unit)
        for each in (rule.required, rule.actual)
    )
    return required, actual, ""


def rules_table(leg: LegResult, name_policies: bool, with_ids: bool) -> Table:
    lines = []
    for rule in leg.rules:
        origin = "; ".join(filter(None, (rule.policy if name_policies else None, rule.source)))
        failure = "advice not met" if rule.advisory else "FAILS"
        outcome = "holds" if rule.passed else "undecided" if rule.passed is None else failure
        sentence = f"{rule.text}{f' ({origin})' if origin else ''}"
        cells = [f"{rule.id}: {sentence}" if with_ids else sentence, *rule_figures(rule), outcome]
        lines.append(Line(cells, "" if rule.passed or rule.advisory else "failed"))
    return Table(["Rule", "Required", "Actual", "Margin", "Result"], lines, (1, 2, 3))


def _exclusion(prediction: PredictionResult) -> str:
    return "guards" if prediction.severe_side_only else "excluded"


def formulas_table(leg: LegResult) -> Table:
    lines = []
    for each in sorted(leg.squat.predictions, key=lambda each: (not each.eligible, -(each.value_m or 0))):
        governs = each.formula == leg.squat.governing
        status = "GOVERNS" if governs else "eligible" if each.eligible else _exclusion(each)
        places = [
            figure(m, "m", "up").removesuffix(" m") if m is not None else ""
            for m in (each.bow_m, each.stern_m, each.mean_m)
        ]
        remarks = ["; ".join(each.reasons), each.note]
        value = "none" if each.value_m is None else figure(each.value_m, "m", "up")
        cells = [each.formula, value, *places, status, ". ".join(filter(None, remarks)).replace("..", ".")]
        lines.append(Line(cells, "marked" if governs else "" if each.eligible else "muted"))
    return Table(["Formula", "Squat", "Bow", "Stern", "Mean", "Status", "Remarks"], lines, (1, 2, 3, 4))


def leg_tables(
    leg: LegResult, assessment: Assessment, name_policies: bool, *, with_ids: bool = False
) -> tuple[Block, Block, Block]:
    """Its budget, its rules and its formulas. The rules' ids are for whoever writes the policy."""
    skipped = ""
    if idle := leg.rules_not_applicable:
        skipped = f"Not applicable here: {', '.join(idle)}." if with_ids else "The other rules do not apply here."
    severe = any(each.severe_side_only for each in leg.squat.predictions)
    explanation = "One that guards is excluded only by banks or severer conditions. Failing with its value refers her."
    return (
        Block(f"Clearance budget at {clock(leg.at, assessment.departure)}", table=printed_budget(leg).table),
        Block("Rules", table=rules_table(leg, name_policies, with_ids), note=skipped),
        Block(
            "Squat formulas",
            table=formulas_table(leg) if leg.squat.predictions else None,
            note=explanation if severe else "",
        ),
    )


def edge_in_words(edge: Edge | None, otherwise: str = "") -> str:
    if edge is None:
        return otherwise
    stopped = f"{edge.rule} on {edge.leg}" if edge.leg else edge.rule
    return f"{edge.because} ({stopped})" if edge.because else stopped


def opening_in_words(edge: Edge | None, otherwise: str = "") -> str:
    """Darkness stops her until a window opens, so it is daylight that opens it."""
    return edge_in_words(replace(edge, because="daylight") if edge and edge.because == DARKNESS else edge, otherwise)


def window_in_words(window: Window) -> str:
    closed_by = window.closed_by and window.closed_by.because
    return written_span(window.opens, window.closes) + (f", closed by {closed_by}" if closed_by else "")


def windows_table(windows: list[Window]) -> Table:
    lines = []
    for each in windows:
        hours, minutes = divmod(round((each.closes - each.opens).total_seconds() / 60), 60)
        edges = [opening_in_words(each.opened_by, "start of search"), edge_in_words(each.closed_by, "end of search")]
        lines.append(Line([written(each.opens), clock(each.closes, each.opens), f"{hours} h {minutes:02} min", *edges]))
    return Table(["Opens", "Closes", "Length", "Opened by", "Closed by"], lines, (1, 2))

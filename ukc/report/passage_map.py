"""The map of a passage, and the sources of its depths."""

from ukc.engine.depth_words import danger_in_words, file_in_words, source_in_words
from ukc.engine.margins import controlling_margin, least_margin
from ukc.engine.plain_words import listed
from ukc.engine.results import APPROVED, REFERRED, Assessment, LegResult, time_shown
from ukc.model.dangers import Danger, least_depth_first
from ukc.model.leg import Leg
from ukc.model.transit import Transit
from ukc.quantities.figures import exactly, figure
from ukc.quantities.tracks import in_sailing_order
from ukc.report.layout import Block, Line, Table
from ukc.report.maps import MappedLeg, Mark, Pen, fitting, middle_of, route_map
from ukc.report.svg import GREEN, RED

_TIGHT_M = 0.5
_MOST_NAMED, _LONGEST_NAME = 6, 40


def map_block(transit: Transit, assessment: Assessment) -> Block:
    """It is empty where no leg has a track."""
    legs, marks, dangers, missing = [], list[Mark](), list[Mark](), []
    for number, (leg, result) in enumerate(zip(transit.legs, assessment.legs, strict=True), 1):
        if not leg.track:
            missing.append(str(number))
            continue
        legs.append(MappedLeg(leg.track, _label(number, result), _pen(result), _depth_needed(result)))
        if assessment.controlling and assessment.controlling.leg_number == number:
            marks[:0] = _controlling_shoal(leg, result, assessment)
        # One label to a leg, since more would hide the channel.
        for place, danger in enumerate(_dangers_on(leg, result, assessment)):
            dangers.append(Mark(danger.position, "" if place else _danger_label(danger), is_overhead=danger.overhead))
        if over := leg.overhead:
            name = over.name if len(over.name) <= _LONGEST_NAME else f"{over.name[: _LONGEST_NAME - 1]}…"
            words = name if over.position else f"{name}, somewhere on leg {number}"
            marks.append(Mark(over.position or middle_of(leg.track), words, is_overhead=True))
    if not legs:
        return Block("")
    if legs[1:] and transit.legs[0].track:
        marks.insert(0, Mark(in_sailing_order([each.track for each in legs])[0][0], "Start", has_a_symbol=False))
    notes = ["Not for navigation. Each leg has its number, and its least margin over the rules on clearance."]
    if outline := fitting(transit.outline, legs):
        names = [*outline.sources[:_MOST_NAMED], *(["others"] if outline.sources[_MOST_NAMED:] else [])]
        notes.append(
            "Hatched water has less depth than she needs on the nearest leg, at the tide and squat of her planned "
            f"passage. It is simplified from {listed(names)}, so that shoals look larger than they are. The "
            "hatching takes no account of a notice, or of a depth that was typed."
        )
    if dangers:
        notes.append("Where dangers are many, some are not drawn or labelled. See the list of dangers.")
    if missing:
        notes.append(f"Legs with no track are not shown: {listed(missing)}.")
    marks += sorted(dangers, key=lambda each: not each.label)
    has_dangers = any(not each.is_overhead for each in dangers)
    shoal = "controlling shoal, or danger not allowed for" if has_dangers else "controlling shoal"
    drawing = route_map(legs, marks, outline, shallow="too shallow for her", shoal=shoal)
    return Block("The passage from above", drawing=drawing, note=" ".join(notes))


def _dangers_on(leg: Leg, result: LegResult, assessment: Assessment) -> list[Danger]:
    return least_depth_first(leg.dangers_at(time_shown(result, assessment)))


def _danger_label(danger: Danger) -> str:
    if danger.overhead:
        return "Clearance in doubt"
    return "Danger, depth not known" if danger.depth is None else f"Danger, {figure(danger.depth, 'm', 'down')}"


def _margin(result: LegResult) -> float | None:
    least = least_margin([result])
    return least.margin_m if least else None


def _label(number: int, result: LegResult) -> str:
    """A referral has no figure, since that leaves out the very thing that is in doubt."""
    least = least_margin([result])
    if result.verdict == REFERRED or least is None or (result.verdict != APPROVED and least.margin_m >= 0):
        return f"{number}: {result.verdict}"
    return f"{number}: {'+' if least.margin_m > 0 else ''}{controlling_margin([result], least)}"


def _pen(result: LegResult) -> Pen:
    if result.verdict == REFERRED:
        return Pen("referred", "#5b3f91", 3, "1.5 2.5")
    if result.verdict != APPROVED:
        return Pen("refused", RED, 4.5, "5 2.5")
    if (_margin(result) or 0) < _TIGHT_M:
        return Pen(f"passes by less than {figure(_TIGHT_M, 'm')}", "#a86400", 4.5)
    return Pen(f"passes by {figure(_TIGHT_M, 'm')} or more", GREEN, 2)


def _depth_needed(result: LegResult) -> float:
    """Below chart datum. Where little is known, she needs at least her draught."""
    afloat, margin = result.draught_m - (result.water_level_m or 0), _margin(result)
    return afloat if margin is None else max(afloat, result.charted_depth_m - margin)


def _as_she_finds_it(leg: Leg, result: LegResult, assessment: Assessment) -> tuple[Leg, str | None]:
    """With the notice that gives its depth then, if one does."""
    time = time_shown(result, assessment)
    shoal = leg.shoal_at(time)
    return leg.as_charted_at(time), shoal.notice if shoal else None


def _controlling_shoal(leg: Leg, result: LegResult, assessment: Assessment) -> list[Mark]:
    charted, notice = _as_she_finds_it(leg, result, assessment)
    source, depth = charted.source_of_depth, exactly(result.charted_depth_m, "m")
    if source and source.position and not notice:
        return [Mark(source.position, f"Shoal, {depth}")]
    assert leg.track and assessment.controlling
    return [
        Mark(middle_of(leg.track), f"{depth}, somewhere on leg {assessment.controlling.leg_number}", has_a_symbol=False)
    ]


def depth_sources_block(transit: Transit, assessment: Assessment) -> Block:
    if not any(leg.depth_source for leg in transit.legs):
        return Block("Depths", points=["Every depth was typed. None was read from a chart or a survey."])
    lines, files = [], list[str]()
    for number, (leg, result) in enumerate(zip(transit.legs, assessment.legs, strict=True), 1):
        charted, notice = _as_she_finds_it(leg, result, assessment)
        words = f"from the notice “{notice}”" if notice else source_in_words(charted)
        lines.append(
            Line([f"{number}  {leg.name}", exactly(result.charted_depth_m, "m"), f"{words[0].upper()}{words[1:]}."])
        )
        files += map(file_in_words, charted.source_of_depth.files if charted.source_of_depth and not notice else [])
    others = [each for each in dict.fromkeys(files) if not any(each in line.cells[2] for line in lines)]
    note = f"Also read: {'; '.join(others)}." if others else ""
    return Block("Depths", table=Table(["Leg", "Depth", "Source"], lines, (1,)), note=note)


def dangers_block(transit: Transit, assessment: Assessment) -> Block:
    points = [
        f"On {leg.name}, {danger_in_words(danger)}."
        for leg, result in zip(transit.legs, assessment.legs, strict=True)
        for danger in _dangers_on(leg, result, assessment)
    ]
    return Block("Dangers that are not allowed for", points=points)

"""Keeps on a leg whatever the surveys show there that its figures will not allow for."""

import math
import time
from collections.abc import Iterator
from datetime import UTC, date

from ukc.engine.depth_words import dangers_in_words
from ukc.model.dangers import MOST_DANGERS, Danger, least_depth_first
from ukc.model.depths import NO_DEPTH_YET
from ukc.model.fields import LONGEST_NAME
from ukc.model.overheads import Overhead
from ukc.model.validation import validated
from ukc.port.changes.sentences import KEEP_THE_DEPTH, MORE_WATER, REFER_THEM, Change
from ukc.port.surveying.doubts import date_of_the_survey
from ukc.port.surveying.legs import LegToSurvey
from ukc.port.surveying.overhead import LEAST_CLEARANCE_M
from ukc.port.surveying.proposed import Choices, LegProposal
from ukc.port.surveying.splitting import BEYOND_A_SHOAL_M
from ukc.quantities.figures import exactly, rounded
from ukc.quantities.positions import Position
from ukc.quantities.times import moment_at
from ukc.quantities.tracks import Track, distance_off
from ukc.quantities.units import TOLERANCE
from ukc.surveys.findings import CorridorFindings, LeastDepth, with_its_article


def keep_the_dangers(proposal: LegProposal, choices: Choices) -> None:
    """Call it last, when the leg's depth and overhead are settled."""
    leg, found = proposal.leg, proposal.found
    if found is None:
        return
    earlier = [each for each in leg.dangers if not any(each.is_from(e.name, e.sha256) for e in found.sources)]
    unanswered = [each for each in earlier if _may_matter(each, proposal)]
    shown = [_as_first_seen(e, leg.dangers) for e in _shown(proposal, found, choices) if _may_matter(e, proposal)]
    # If there are too many, it is hazards that are dropped, and never what refers a ship or has a depth.
    dangers = sorted(least_depth_first([*shown, *unanswered]), key=lambda each: not each.overhead)[:MOST_DANGERS]
    if len(dangers) != len(leg.dangers) or any(each not in leg.dangers for each in dangers):
        proposal.changes["dangers"] = [each.as_written() for each in dangers] or None
    if unanswered:
        proposal.warnings.append(
            f"From an earlier reading, {dangers_in_words(unanswered)}. That stands until the leg has a later survey, "
            "or that file is read again with whatever replaces it."
        )
    if ended := [each for each in earlier if each not in unanswered]:
        proposal.warnings.append(f"It will no longer be noted that {dangers_in_words(ended)}.")
    _doubt_the_depth(proposal, [each for each in shown if not each.overhead], is_typed=leg.name in choices.typed)
    if spans := [each for each in shown if each.overhead and not proposal.wanting]:
        proposal.warnings.append("It lacks the chart's overhead. Ships will be referred until it has that.")
        has = "a higher overhead" if leg.overhead else "no overhead"
        warning = f"{leg.name} has {has}, although {dangers_in_words(spans)}. Every ship will be referred."
        if any(each not in leg.dangers for each in spans):
            proposal.to_confirm.append(Change(warning, REFER_THEM, warning))


def dangers_of_a_part(leg: LegToSurvey, part: Track) -> list[Danger]:
    """Each goes to the part that it lies on, and to any other whose ships' ends may reach it."""
    assert leg.track
    return [
        each
        for each in leg.dangers
        if distance_off(each.position, part) <= distance_off(each.position, leg.track) + BEYOND_A_SHOAL_M
    ]


def doubt_a_part(part: LegProposal) -> None:
    """It is a new leg, so a comparison of the two ports cannot see what it had before."""
    kept = [each for each in part.leg.dangers if each.as_written() in (part.changes["dangers"] or ())]
    if part.depth is not None and (shoals := [e for e in kept if e.depth is not None and e.depth < part.depth]):
        part.to_confirm.append(_given_despite(part.leg, part.depth, shoals))


def _given_despite(leg: LegToSurvey, depth: float, shoals: list[Danger]) -> Change:
    warning = f"{leg.name} is given {exactly(depth, 'm')}, although {dangers_in_words(shoals)}."
    return Change(warning, MORE_WATER, warning)


def _shown(proposal: LegProposal, found: CorridorFindings, choices: Choices) -> Iterator[Danger]:
    digests = {each.name: each.sha256 for each in found.sources if not each.is_chart}
    today = moment_at(time.time(), UTC).date().isoformat()

    def danger(feature: str, position: Position, file: str, as_of: str = today, **kind: str) -> Danger:
        place = {"feature": feature[:LONGEST_NAME], "position": str(position), "file": file}
        return validated(
            Danger, place | kind | {"as_of": as_of} | ({"sha256": digests[file]} if file in digests else {})
        )

    if (least := proposal.least) and not _is_its_present_depth(least, proposal):
        # With a chart or a second file, the corridor's date is its oldest, which may be long before the shoal's.
        has_its_own_date = len(found.sources) == 1 and not found.sources[0].is_chart
        as_of = (has_its_own_date and date_of_the_survey(proposal.leg, found)) or today
        depth = max(rounded(least.depth_m, "down"), NO_DEPTH_YET)
        yield danger(least.feature, least.position, least.file, as_of, depth=f"{depth:g} m")
    for hazard in found.hazards:
        if not hazard.is_a_structure:
            yield danger(f"{with_its_article(hazard.feature)} of unknown depth", hazard.position, hazard.file)
        elif not proposal.leg.duration:  # at a berth she is meant to lie against one
            yield danger(with_its_article(hazard.feature), hazard.position, hazard.file)
    for span in found.overhead[:1]:
        room = {}
        if span.clearance_m and span.clearance_m >= LEAST_CLEARANCE_M:
            room["clearance"] = f"{span.clearance_m:g} m"
            room |= {} if choices.clearance_level is None else {"reference_level": f"{choices.clearance_level:.10g} m"}
        yield danger(with_its_article(span.feature), span.position, span.file, overhead="true", **room)


def _is_its_present_depth(least: LeastDepth, proposal: LegProposal) -> bool:
    """Such a shoal is no news. Whoever entered a later depth in its place knew of it."""
    leg, source = proposal.leg, proposal.leg.depth_source
    files = {each.sha256 for each in proposal.found.sources} if proposal.found else set()
    is_noted = any(each.file == least.file and each.depth is not None for each in leg.dangers)
    is_its_source = bool(source and source.files and source.files[0].sha256 in files)
    return is_its_source and not is_noted and leg.depth == rounded(least.depth_m, "down")


def _as_first_seen(danger: Danger, known: list[Danger]) -> Danger:
    """Reading a file again does not make its dangers newer."""
    return next((each for each in known if each == danger.model_copy(update={"as_of": each.as_of})), danger)


def _may_matter(danger: Danger, proposal: LegProposal) -> bool:
    """Now, or with a depth that is still to come."""
    leg, changes = proposal.leg, proposal.changes
    depth = leg.present_depth if proposal.depth is None else proposal.depth
    surveyed = leg.surveyed
    if "surveyed" in changes:
        surveyed = date.fromisoformat(changes["surveyed"]) if changes["surveyed"] else None
    soundings = [(math.inf if depth is None else depth, surveyed), *((e.depth, e.surveyed) for e in leg.later_depths)]
    overhead = validated(Overhead, changes["overhead"]) if "overhead" in changes else leg.overhead
    return not all(danger.is_allowed_for(*each, overhead) for each in soundings)


def _doubt_the_depth(proposal: LegProposal, dangers: list[Danger], *, is_typed: bool) -> None:
    leg = proposal.leg
    depth = leg.present_depth if proposal.depth is None else proposal.depth
    if depth is None:
        return
    shoals = [each for each in dangers if each.depth is not None and each.depth < depth - TOLERANCE]
    hazards = [each for each in dangers if each.depth is None]
    if only_later := [each for each in dangers if each not in (*shoals, *hazards, *leg.dangers)]:
        warning = f"{leg.name} is to have more depth later, although {dangers_in_words(only_later)}."
        proposal.to_confirm.append(Change(warning, MORE_WATER, warning))
    if is_typed and shoals:
        proposal.to_confirm.append(_given_despite(leg, depth, shoals))
    elif not is_typed and (standing := [*shoals, *hazards]):
        proposal.warnings.append(
            f"It keeps {exactly(depth, 'm')}, although {dangers_in_words(standing)}. Ships will be approved on that, "
            "unless you type a depth for it or a notice gives less."
        )
        if any(each not in leg.dangers for each in standing):
            warning = f"{leg.name} keeps {exactly(depth, 'm')}, although {dangers_in_words(standing)}."
            proposal.to_confirm.append(Change(warning, KEEP_THE_DEPTH, warning))

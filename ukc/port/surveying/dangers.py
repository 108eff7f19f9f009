"""Keeps on a leg whatever the surveys show there that its figures will not allow for."""

import math
import time
from collections.abc import Iterator
from datetime import UTC, date

from ukc.engine.depth_words import dangers_in_words
from ukc.model.dangers import MOST_DANGERS, Danger
from ukc.model.depths import NO_DEPTH_YET
from ukc.model.fields import LONGEST_NAME
from ukc.model.validation import validated
from ukc.port.changes.sentences import KEEP_THE_DEPTH, MORE_WATER, REFER_THEM, Change
from ukc.port.surveying.proposed import LegProposal
from ukc.quantities.figures import exactly, rounded
from ukc.quantities.positions import Position
from ukc.quantities.times import moment_at
from ukc.quantities.units import TOLERANCE
from ukc.surveys.findings import CorridorFindings


def keep_the_dangers(proposal: LegProposal, *, is_typed: bool = False) -> None:
    """Call it last, when the leg's depth and overhead are settled."""
    leg, found = proposal.leg, proposal.found
    if found is None:
        return
    files_read = {each.name for each in found.sources}
    unanswered = [each for each in leg.dangers if each.file not in files_read and _may_matter(each, proposal)]
    shown = [_as_first_seen(each, leg.dangers) for each in _shown(proposal, found) if _may_matter(each, proposal)]
    dangers = [*shown, *unanswered][:MOST_DANGERS]
    if len(dangers) != len(leg.dangers) or any(each not in leg.dangers for each in dangers):
        proposal.changes["dangers"] = [each.as_written() for each in dangers] or None
    if unanswered:
        proposal.warnings.append(f"From an earlier reading, {dangers_in_words(unanswered)}. That still stands.")
    _doubt_the_depth(proposal, [each for each in shown if not each.overhead], is_typed=is_typed)
    if spans := [each for each in shown if each.overhead and not proposal.wanting]:
        proposal.warnings.append("It passes under something. Ships will be referred until you type its overhead.")
        warning = f"{leg.name} has no overhead, although {dangers_in_words(spans)}. Every ship will be referred."
        if any(each not in leg.dangers for each in spans):
            proposal.to_confirm.append(Change(warning, REFER_THEM, warning))


def _shown(proposal: LegProposal, found: CorridorFindings) -> Iterator[Danger]:
    today = moment_at(time.time(), UTC).date().isoformat()

    def danger(feature: str, position: Position, file: str, as_of: str = today, **kind: str) -> Danger:
        place = {"feature": feature[:LONGEST_NAME], "position": str(position), "file": file}
        return validated(Danger, place | kind | {"as_of": as_of})

    if least := proposal.least:
        # With a chart or a second file, the corridor's date is its oldest, which may be long before the shoal's.
        has_its_own_date = len(found.sources) == 1 and not found.sources[0].is_chart
        as_of = found.surveyed if found.surveyed and has_its_own_date else today
        depth = max(rounded(least.depth_m, "down"), NO_DEPTH_YET)
        yield danger(least.feature, least.position, least.file, as_of, depth=f"{depth:g} m")
    for hazard in found.hazards:
        if not hazard.is_a_structure:
            yield danger(f"{_with_its_article(hazard.feature)} of unknown depth", hazard.position, hazard.file)
        elif not proposal.leg.duration:  # at a berth she is meant to lie against one
            yield danger(_with_its_article(hazard.feature), hazard.position, hazard.file)
    for span in found.overhead[:1]:
        yield danger(_with_its_article(span.feature), span.position, span.file, overhead="true")


def _with_its_article(feature: str) -> str:
    if feature.startswith(("land", "fishing stakes")):
        return feature
    return f"{'an' if feature.startswith('o') else 'a'} {feature}"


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
    has_an_overhead = bool(leg.overhead or "overhead" in changes)
    return not all(danger.is_allowed_for(*each, has_an_overhead=has_an_overhead) for each in soundings)


def _doubt_the_depth(proposal: LegProposal, dangers: list[Danger], *, is_typed: bool) -> None:
    leg = proposal.leg
    depth = leg.present_depth if proposal.depth is None else proposal.depth
    if depth is None:
        return
    shoals = [each for each in dangers if each.depth is not None and each.depth < depth - TOLERANCE]
    hazards = [each for each in dangers if each.depth is None]
    if is_typed and shoals:
        warning = f"{leg.name} is given {exactly(depth, 'm')}, although {dangers_in_words(shoals)}."
        proposal.to_confirm.append(Change(warning, MORE_WATER, warning))
    elif not is_typed and (standing := [*shoals, *hazards]):
        proposal.warnings.append(
            f"It keeps {exactly(depth, 'm')}, and ships will be approved on that, although "
            f"{dangers_in_words(standing)}. Type a depth for it, or post a notice."
        )
        if any(each not in leg.dangers for each in standing):
            warning = f"{leg.name} keeps {exactly(depth, 'm')}, although {dangers_in_words(standing)}."
            proposal.to_confirm.append(Change(warning, KEEP_THE_DEPTH, warning))

"""What the surveys propose for each leg. Nothing is changed until a person accepts it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ukc.errors import Problem
from ukc.model.fields import LONGEST_NAME, LONGEST_PROSE
from ukc.port.editing.long_form import Data
from ukc.port.surveying.dangers import dangers_of_a_part, doubt_a_part, keep_the_dangers
from ukc.port.surveying.doubts import date_of_the_survey, doubt_the_new_depth
from ukc.port.surveying.legs import LegElsewhere, LegToSurvey
from ukc.port.surveying.overhead import is_lower, take_what_is_overhead
from ukc.port.surveying.proposed import Choices, LegProposal
from ukc.port.surveying.readings import RouteReadings
from ukc.port.surveying.splitting import parts_of
from ukc.quantities.figures import figure, rounded
from ukc.quantities.tracks import Track, corridor_digest, distance_between, in_sailing_order, length_of, write_track
from ukc.quantities.units import NAUTICAL_MILE
from ukc.quantities.vocabulary import CATZOCS
from ukc.surveys.findings import CorridorFindings

_LENGTHS_AGREE_WITHIN, _AND_WITHIN_M = 0.05, 50.0
_WIDEST_JOINT_M = 10.0


def proposals_for(legs: Sequence[LegToSurvey], readings: RouteReadings, choices: Choices) -> list[LegProposal]:
    tracked = [each for each in legs if each.track]
    sailed = dict(zip((e.name for e in tracked), in_sailing_order([e.track or () for e in tracked]), strict=True))
    proposals = [_for_a_leg(each, readings, choices) for each in legs]
    for each in proposals:
        keep_the_dangers(each, choices)
        _offer_to_split(each, readings, choices, is_reversed=sailed.get(each.leg.name) != each.leg.track)
    for before, after in pairwise(proposals):
        ends = [sailed.get(each.leg.name) for each in (before, after)]
        if ends[0] and ends[1] and (gap := distance_between(ends[0][-1], ends[1][0])) > _WIDEST_JOINT_M:
            after.warnings.append(
                f"Its track starts {figure(gap, 'm', 'up', 0)} from the end of {before.leg.name}. The water between "
                "them belongs to no leg, and may not have been searched."
            )
    if len(tracked) == 1:
        for each in (each for each in proposals if each.offer and each.leg.track):
            start = (each.leg.track or ())[0].as_on_a_chart
            each.warnings.append(
                f"If it is split, its seaward end is taken to be {start}. If not so, reverse its track first."
            )
    return proposals


def proposals_elsewhere(others: Sequence[LegElsewhere], readings: RouteReadings, choices: Choices) -> list[LegProposal]:
    """For the legs of the port's other routes on which less depth or less room overhead was found."""
    proposals = []
    for leg, places, has_its_own_width in others:
        proposal = _for_a_leg(leg, readings, Choices(clearance_level=choices.clearance_level, catzoc=choices.catzoc))
        overhead = proposal.changes.get("overhead")
        if not (has_its_own_width and proposal.depth is not None and proposal.depth < (leg.present_depth or 0) - 1e-6):
            proposal = LegProposal(leg, proposal.found, ["It is on another route, so only what is worse is taken."])
            proposal.changes |= {"overhead": overhead} if overhead and is_lower(overhead, leg.overhead) else {}
        proposal.elsewhere, proposal.wanting = places, []
        keep_the_dangers(proposal, choices)
        proposals += [proposal] if proposal.changes or proposal.to_confirm else []
    return proposals


def _for_a_leg(leg: LegToSurvey, readings: RouteReadings, choices: Choices) -> LegProposal:
    if not leg.track:
        proposal = LegProposal(leg, reasons=["It has no track."])
    elif not (half_width := leg.half_width or readings.half_width) or not (
        found := readings.along(leg.track, half_width)
    ):
        proposal = LegProposal(leg, reasons=["Its corridor has changed since the surveys were read. Read them again."])
    else:
        proposal = LegProposal(leg, found, [*found.reasons, *_about_its_length(leg, leg.track)])
        if leg.name in choices.left_out:
            proposal.reasons.append("It was left out.")
        else:
            _take_the_findings(proposal, found, leg.track, half_width, choices, readings)
    if leg.name in choices.typed:
        _take_the_typed_depth(proposal, choices, readings)
    return proposal


def _about_its_length(leg: LegToSurvey, track: Track) -> Iterator[str]:
    length = length_of(track)
    if leg.distance and abs(length - leg.distance) > _LENGTHS_AGREE_WITHIN * leg.distance + _AND_WITHIN_M:
        sailed, stated = (f"{each / NAUTICAL_MILE:.2f} NM" for each in (length, leg.distance))
        yield f"Its track is {sailed} long, but its distance is {stated}. Correct the one that is wrong."
    elif not (leg.distance or leg.duration or length >= 1):
        yield "Its track is a single place. For a berth, give its stay."


def _take_the_findings(
    proposal: LegProposal,
    found: CorridorFindings,
    track: Track,
    half_width: float,
    choices: Choices,
    readings: RouteReadings,
) -> None:
    leg, changes, least = proposal.leg, proposal.changes, proposal.least
    if leg.half_width is None:
        changes["half_width"] = f"{half_width:.10g} m"
    if not (leg.distance or leg.duration) and length_of(track) >= 1:
        changes["distance"] = f"{length_of(track) / NAUTICAL_MILE:.4f} NM"
    take_what_is_overhead(proposal, found.overhead, choices)
    if proposal.reasons or least is None or leg.name in choices.typed:
        return
    found = replace(found, surveyed=date_of_the_survey(leg, found))
    proposal.depth = rounded(least.depth_m, "down")
    files = sorted(found.sources, key=lambda each: each.name != least.file)
    changes["depth"] = f"{proposal.depth:g} m"
    changes["surveyed"] = found.surveyed
    changes["catzoc"] = _catzoc(proposal, found, choices)
    changes["depth_source"] = {
        "depth": changes["depth"],
        "corridor": corridor_digest(track, half_width),
        "feature": least.feature[:LONGEST_NAME],
        "position": str(least.position),
        "datum": found.datum,
        "files": [
            {"name": e.name, "sha256": e.sha256}
            | ({"edition": str(e.edition), "update": str(e.update)} if e.is_chart else {})
            for e in files
        ],
    }
    doubt_the_new_depth(proposal, found, least, readings.files_read)


def _catzoc(proposal: LegProposal, found: CorridorFindings, choices: Choices) -> str | None:
    if found.is_all_zoned:
        return found.catzoc
    own = choices.catzoc or proposal.leg.catzoc
    if not choices.catzoc:
        kept = f"the leg's own, {own}, is kept" if own else "the leg has none, so nothing is allowed for its error"
        proposal.warnings.append(
            f"Its survey states no CATZOC, and {kept}. Give the survey's with the option 'catzoc'."
        )
    return max(own or CATZOCS[-1], found.catzoc, key=CATZOCS.index) if found.catzoc else own


def _take_the_typed_depth(proposal: LegProposal, choices: Choices, readings: RouteReadings) -> None:
    leg, least = proposal.leg, proposal.least
    proposal.depth = depth = choices.typed[leg.name]
    source: Data = {"depth": f"{depth:.10g} m", "typed_by": choices.by}
    if proposal.found and leg.track:
        said = [f"The survey's least depth is {figure(least.depth_m, 'm', 'down')}."] if least else []
        said += ["Its corridor is not usable.", *proposal.found.reasons] if proposal.found.reasons else []
        despite = re.sub(r" If [^.]* the option '\w+'\.", "", " ".join(said))
        source["despite"] = despite if len(despite) <= LONGEST_PROSE else despite[: LONGEST_PROSE - 1] + "…"
        # Without a zone there is no allowance for the survey, and a typed depth must not gain water by that.
        if zones := [each for each in (leg.catzoc, proposal.found.catzoc, choices.catzoc) if each]:
            proposal.changes["catzoc"] = max(zones, key=CATZOCS.index)
        else:
            proposal.warnings.append("It has no CATZOC, so nothing is allowed for the survey's error.")
        half_width = leg.half_width or readings.half_width or 0
        source["corridor"] = corridor_digest(leg.track, half_width)
        proposal.changes |= {} if leg.half_width else {"half_width": f"{half_width:.10g} m"}
    if least and depth > least.depth_m + 1e-6:
        proposal.warnings.append(
            f"The typed depth is greater than the {figure(least.depth_m, 'm', 'down')} that was found."
        )
    proposal.changes |= {"depth": source["depth"], "surveyed": None, "depth_source": source}


def _offer_to_split(proposal: LegProposal, readings: RouteReadings, choices: Choices, *, is_reversed: bool) -> None:
    leg, found = proposal.leg, proposal.found
    can_be_split = not (proposal.reasons or leg.later_depths or leg.duration or leg.name in choices.typed)
    if found and leg.track and can_be_split:
        proposal.offer = parts_of(leg.track, found.profile)[:: -1 if is_reversed else 1]
    if leg.name not in choices.split:
        return
    if not proposal.offer or not leg.track:
        proposal.wanting.append(Problem(f"There is no offer to split {leg.name}.", "Take it whole."))
        return
    stretch = (leg.distance or length_of(leg.track)) / length_of(leg.track)
    for number, (track, _) in enumerate(proposal.offer, 1):
        own: Data = {"name": f"{leg.name[: LONGEST_NAME - 12]} (part {number})", "track": track}
        own["dangers"] = dangers_of_a_part(leg, track)
        part = _for_a_leg(leg.model_copy(update=own | {"distance": stretch * length_of(track)}), readings, choices)
        part.changes["dangers"] = [each.as_written() for each in part.leg.dangers] or None
        keep_the_dangers(part, choices)
        doubt_a_part(part)
        distance = f"{stretch * length_of(track) / NAUTICAL_MILE:.4f} NM"
        part.changes |= {"name": part.leg.name, "track": write_track(track), "distance": distance}
        proposal.parts.append(part)
    proposal.wanting = [problem for each in proposal.parts for problem in each.wanting]
    if any(each.depth is None for each in proposal.parts):
        proposal.wanting.append(Problem(f"A part of {leg.name} has no usable depth of its own.", "Take it whole."))

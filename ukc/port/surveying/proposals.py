"""What the surveys propose for each leg. Nothing is changed until a person accepts it."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise

from ukc.engine.plain_words import listed
from ukc.errors import Problem
from ukc.model.fields import LONGEST_NAME, LONGEST_PROSE
from ukc.port.editing.long_form import Data
from ukc.port.surveying.legs import LegToSurvey
from ukc.port.surveying.readings import RouteReadings
from ukc.port.surveying.splitting import parts_of
from ukc.quantities.figures import exactly, figure, rounded
from ukc.quantities.times import written_day
from ukc.quantities.tracks import Track, corridor_digest, distance_between, in_sailing_order, length_of, write_track
from ukc.quantities.vocabulary import CATZOCS
from ukc.surveys.findings import CorridorFindings, LeastDepth, Span

_MILE = 1852.0
_LENGTHS_AGREE_WITHIN, _AND_WITHIN_M = 0.05, 50.0
_WIDEST_JOINT_M = 10.0
_SO_MUCH_DEEPER, _DEEP_CHANNEL_M = 2.5, 30.0


@dataclass(frozen=True)
class Choices:
    """Each collection is of legs' names."""

    left_out: Collection[str] = ()
    split: Collection[str] = ()
    typed: Mapping[str, float] = field(default_factory=dict)
    by: str = ""
    clearance_level: float | None = None
    """The height above chart datum of the level that the chart measures clearances from."""
    catzoc: str | None = None
    """Of the files that have none."""


@dataclass
class LegProposal:
    leg: LegToSurvey
    found: CorridorFindings | None = None
    reasons: list[str] = field(default_factory=list)
    """Why no depth is proposed."""
    depth: float | None = None
    changes: Data = field(default_factory=dict)
    """Keys of the leg, as a file has them. None removes one."""
    offer: list[tuple[Track, float]] = field(default_factory=list)
    """The parts that it could be split into, in order, each with its least depth."""
    parts: list["LegProposal"] = field(default_factory=list)
    """They take its place, if it is split."""
    warnings: list[str] = field(default_factory=list)
    wanting: list[Problem] = field(default_factory=list)
    """What must be supplied before it can be accepted."""

    @property
    def least(self) -> LeastDepth | None:
        return (self.found.just_outside or self.found.least) if self.found else None

    @property
    def is_shallower_than_it_stays(self) -> bool:
        present = self.leg.present_depth
        return self.depth is None and present is not None and self.least is not None and self.least.depth_m < present


def proposals_for(legs: Sequence[LegToSurvey], readings: RouteReadings, choices: Choices) -> list[LegProposal]:
    tracked = [each for each in legs if each.track]
    sailed = dict(zip((e.name for e in tracked), in_sailing_order([e.track or () for e in tracked]), strict=True))
    proposals = [_for_a_leg(each, readings, choices) for each in legs]
    for each in proposals:
        _offer_to_split(each, readings, choices, is_reversed=sailed.get(each.leg.name) != each.leg.track)
    for before, after in pairwise(proposals):
        ends = [sailed.get(each.leg.name) for each in (before, after)]
        if ends[0] and ends[1] and (gap := distance_between(ends[0][-1], ends[1][0])) > _WIDEST_JOINT_M:
            after.warnings.append(
                f"Its track starts {figure(gap, 'm', 'up', 0)} from the end of {before.leg.name}. The water between "
                "them belongs to no leg, and may not have been searched."
            )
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
            _take_the_findings(proposal, found, leg.track, half_width, choices)
    if leg.name in choices.typed:
        _take_the_typed_depth(proposal, choices, readings)
    if proposal.is_shallower_than_it_stays and proposal.least and leg.depth is not None:
        proposal.warnings.append(
            f"{figure(proposal.least.depth_m, 'm', 'down')} was found on it, but it keeps {exactly(leg.depth, 'm')}, "
            "and ships will be approved on that. Type a depth for it, or post a notice."
        )
    return proposal


def _about_its_length(leg: LegToSurvey, track: Track) -> Iterator[str]:
    length = length_of(track)
    if leg.distance and abs(length - leg.distance) > _LENGTHS_AGREE_WITHIN * leg.distance + _AND_WITHIN_M:
        sailed, stated = (f"{each / _MILE:.2f} NM" for each in (length, leg.distance))
        yield f"Its track is {sailed} long, but its distance is {stated}. Correct the one that is wrong."
    elif not (leg.distance or leg.duration or length >= 1):
        yield "Its track is a single place. For a berth, give its stay."


def _take_the_findings(
    proposal: LegProposal, found: CorridorFindings, track: Track, half_width: float, choices: Choices
) -> None:
    leg, changes, least = proposal.leg, proposal.changes, proposal.least
    if leg.half_width is None:
        changes["half_width"] = f"{half_width:.10g} m"
    if not (leg.distance or leg.duration) and length_of(track) >= 1:
        changes["distance"] = f"{length_of(track) / _MILE:.4f} NM"
    _take_what_is_overhead(proposal, found.overhead, choices)
    if proposal.reasons or least is None or leg.name in choices.typed:
        return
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
    proposal.warnings += _about_what_it_replaces(leg, found)


def _catzoc(proposal: LegProposal, found: CorridorFindings, choices: Choices) -> str | None:
    if found.is_all_zoned:
        return found.catzoc
    own = choices.catzoc or proposal.leg.catzoc
    if not choices.catzoc:
        kept = f"the leg's own, {own}, is kept" if own else "the leg has none"
        proposal.warnings.append(
            f"Its survey states no CATZOC, and {kept}. Give the survey's with the option 'catzoc'."
        )
    return max(own or CATZOCS[-1], found.catzoc, key=CATZOCS.index) if found.catzoc else own


def _about_what_it_replaces(leg: LegToSurvey, found: CorridorFindings) -> Iterator[str]:
    if found.least and found.least.depth_m > _SO_MUCH_DEEPER * max(leg.present_depth or _DEEP_CHANNEL_M, 2):
        yield "It is far deeper than one would expect. Check the survey's unit."
    if found.just_outside:
        yield "Its depth is from just outside the corridor, since the survey's positions are not on WGS 84."
    if not found.surveyed:
        yield "The date of its survey is not known." + (
            "" if found.is_all_zoned else " Give it with the option 'surveyed'."
        )
    elif leg.surveyed and date.fromisoformat(found.surveyed) < leg.surveyed:
        yield f"This survey is older than the one that it replaces, of {written_day(leg.surveyed)}."
    earlier = {
        each.name: (each.edition, each.update or 0) for each in (leg.depth_source.files if leg.depth_source else ())
    }
    for file in (each for each in found.sources if each.is_chart):
        edition, update = earlier.get(file.name, (None, 0))
        if edition is not None and (file.edition or 0, file.update or 0) < (edition, update):
            yield f"This {file.name} is older than the one last read, which was edition {edition}, update {update}."
    if not any(each.is_chart for each in found.sources):
        yield "No chart covers it, so charted wrecks, structures and bridges were not looked for."


def _take_what_is_overhead(proposal: LegProposal, spans: list[Span], choices: Choices) -> None:
    """A leg's own overhead is never raised or removed, since it may be one that the chart lacks."""
    leg, own = proposal.leg, proposal.leg.overhead
    for span in (each for each in spans if each.clearance_m is None or each.clearance_m < 0.01):
        cause = (
            f"{leg.name} passes under {_name_of(span)}, at {span.position.as_on_a_chart}, with no charted clearance."
        )
        if own:
            proposal.warnings.append(f"{cause} Check that its own overhead, {own.name}, is no higher.")
        else:
            proposal.wanting.append(Problem(cause, "Type its overhead on the leg first, or leave the leg out."))
    known = [(each.clearance_m, each) for each in spans if each.clearance_m is not None and each.clearance_m >= 0.01]
    if not known:
        return
    clearance, lowest = min(known, key=lambda each: each[0])
    level = own.reference_level if own and choices.clearance_level is None else choices.clearance_level
    if len(levels := {each.above for _, each in known}) > 1:
        proposal.warnings.append(f"Its clearances are charted above {listed(sorted(levels))}. Give the lowest level.")
    if level is None:
        cause = f"{leg.name} passes under {_name_of(lowest)}, charted {exactly(clearance, 'm')} above {lowest.above}."
        fix = f"Give the height of {lowest.above} above chart datum, with the option 'clearance_level'."
        proposal.wanting.append(Problem(cause, fix))
    elif own and own.clearance + own.reference_level < clearance + level - 1e-6:
        proposal.warnings.append(f"Its own overhead, {own.name}, is lower than the chart's, and stays.")
    else:
        is_the_same = own and abs(own.clearance + own.reference_level - clearance - level) < 1e-6
        proposal.changes["overhead"] = {
            "name": own.name if own and is_the_same else lowest.name or _kind_of(lowest).capitalize(),
            "clearance": f"{clearance:g} m",
            "reference_level": f"{level:.10g} m",
            "position": str(lowest.position),
        }
        if choices.clearance_level is None:
            proposal.warnings.append(
                f"{lowest.above} is taken to be {exactly(level, 'm')} above chart datum, as on the leg."
            )


def _kind_of(span: Span) -> str:
    return re.sub(r" \(\w+\)$", "", span.feature)


def _name_of(span: Span) -> str:
    kind = _kind_of(span).partition(",")[0]
    return span.name or f"{'an' if kind.startswith('o') else 'a'} {kind}"


def _take_the_typed_depth(proposal: LegProposal, choices: Choices, readings: RouteReadings) -> None:
    leg, least = proposal.leg, proposal.least
    proposal.depth = depth = choices.typed[leg.name]
    source: Data = {"depth": f"{depth:.10g} m", "typed_by": choices.by}
    if proposal.found and leg.track:
        said = [f"The survey's least depth is {rounded(least.depth_m, 'down'):.2f} m."] if least else []
        said += ["Its corridor is not usable.", *proposal.found.reasons] if proposal.found.reasons else []
        despite = re.sub(r" If you know it, give it with the option '\w+'\.", "", " ".join(said))
        source["despite"] = despite if len(despite) <= LONGEST_PROSE else despite[: LONGEST_PROSE - 1] + "…"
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
        own = {"name": f"{leg.name[: LONGEST_NAME - 12]} (part {number})", "track": track}
        part = _for_a_leg(leg.model_copy(update=own | {"distance": stretch * length_of(track)}), readings, choices)
        distance = f"{stretch * length_of(track) / _MILE:.4f} NM"
        part.changes |= {"name": part.leg.name, "track": write_track(track), "distance": distance}
        proposal.parts.append(part)
    proposal.wanting = [problem for each in proposal.parts for problem in each.wanting]
    if any(each.depth is None for each in proposal.parts):
        proposal.wanting.append(Problem(f"A part of {leg.name} has no usable depth of its own.", "Take it whole."))

"""As much of a leg as a survey needs. A route that was just imported has no depth, channel or tide yet."""

from collections.abc import Sequence
from typing import Annotated, NamedTuple

from pydantic import Field

from ukc.engine.plain_words import listed
from ukc.errors import Conflict, InputError
from ukc.model.base import Conflicts, Model
from ukc.model.dangers import Danger
from ukc.model.depth_sources import DepthSource
from ukc.model.depths import NO_DEPTH_YET, Depth, LaterDepth
from ukc.model.fields import Catzoc, Day, HalfWidth, Name, Positions, measure
from ukc.model.leg import MOST_LEGS, Duration
from ukc.model.overheads import Overhead
from ukc.model.validation import attempt
from ukc.port.editing.long_form import Data
from ukc.port.ports import Port
from ukc.quantities.measures import LENGTH
from ukc.quantities.tracks import distance_between
from ukc.reading.yaml_files import ParsedFile

_NEAR_M = 50_000.0


class LegToSurvey(Model):
    name: Name
    track: Positions | None = None
    half_width: HalfWidth | None = None
    distance: Annotated[float, measure(LENGTH, 1, 2e7)] | None = None
    duration: Duration | None = None
    depth: Depth | None = None
    depth_source: DepthSource | None = None
    dangers: list[Danger] = Field(default_factory=list)
    later_depths: list[LaterDepth] = Field(default_factory=list)
    surveyed: Day | None = None
    catzoc: Catzoc | None = None
    overhead: Overhead | None = None

    @property
    def present_depth(self) -> float | None:
        return None if self.depth == NO_DEPTH_YET else self.depth


class _Route(Model):
    legs: list[LegToSurvey] = Field(min_length=1, max_length=MOST_LEGS)

    def check_names(self) -> Conflicts:
        names = [each.name.casefold() for each in self.legs]
        for index in (index for index, name in enumerate(names) if name in names[:index]):
            yield Conflict(("legs", index, "name"), "Another leg has this name.", "Give each its own.")


def legs_to_survey(written: Sequence[Data], document: ParsedFile | None = None) -> list[LegToSurvey]:
    """`document` is the file that they are from, for the lines of errors."""
    wanted = [{key: value for key, value in each.items() if key in LegToSurvey.model_fields} for each in written]
    route, conflicts = attempt(_Route, {"legs": wanted})
    if conflicts:
        raise InputError(*(document or ParsedFile(None, None)).located(conflicts))
    return route.legs


class LegElsewhere(NamedTuple):
    leg: LegToSurvey
    """Its name has its routes too."""
    places: list[tuple[str, int]]
    has_its_own_width: bool


def legs_elsewhere(port: Port, own: Sequence[LegToSurvey], now: float) -> list[LegElsewhere]:
    """The port's other legs with tracks near these, since a shoal does not keep to one route."""
    if not (start := next((each.track[0] for each in own if each.track), None)):
        return []
    alike = {(each.name, each.depth, each.distance, each.track, each.half_width) for each in own}
    found: dict[object, tuple[LegToSurvey, list[tuple[str, int]]]] = {}
    for route, legs in port.routes.items():
        for index, leg in enumerate(each.as_charted_at(now) for each in legs):
            key = (leg.name, leg.depth, leg.distance, leg.track, leg.half_width)
            if leg.track and key not in alike and all(distance_between(start, each) < _NEAR_M for each in leg.track):
                to_survey = LegToSurvey.model_construct(
                    **{name: getattr(leg, name) for name in LegToSurvey.model_fields}
                )
                found.setdefault(key, (to_survey, []))[1].append((route, index))
    widest = max((each.half_width for each in own if each.half_width), default=None)
    others = []
    for each, places in found.values():
        name = f"{each.name}, on {listed(route for route, _ in places)}"
        searched = each.model_copy(update={"name": name, "half_width": each.half_width or widest})
        others.append(LegElsewhere(searched, places, bool(each.half_width)))
    return others

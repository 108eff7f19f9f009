"""As much of a leg as a survey needs. A route that was just imported has no depth, channel or tide yet."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import Field

from ukc.errors import Conflict, InputError
from ukc.model.base import Conflicts, Model
from ukc.model.depth_sources import DepthSource
from ukc.model.depths import Depth, LaterDepth
from ukc.model.fields import Catzoc, Day, HalfWidth, Name, Positions, measure
from ukc.model.leg import MOST_LEGS, Duration, Overhead
from ukc.model.validation import attempt
from ukc.port.editing.long_form import Data
from ukc.quantities.measures import LENGTH
from ukc.reading.yaml_files import ParsedFile

NO_DEPTH_YET = -20.0
"""The least that a leg can have, so that no ship passes while it waits for its survey."""


class LegToSurvey(Model):
    name: Name
    track: Positions | None = None
    half_width: HalfWidth | None = None
    distance: Annotated[float, measure(LENGTH, 1, 2e7)] | None = None
    duration: Duration | None = None
    depth: Depth | None = None
    depth_source: DepthSource | None = None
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

"""What a chart or a survey showed in a leg's corridor, and the leg's own figures did not take up."""

from collections.abc import Iterable
from datetime import date

from pydantic import Field

from ukc.model.base import Model
from ukc.model.depths import Depth
from ukc.model.fields import Day, Height, LatitudeAndLongitude, Level, Name, YesNo
from ukc.model.overheads import Overhead
from ukc.quantities.units import TOLERANCE

MOST_DANGERS = 50


class Danger(Model):
    feature: Name = Field(description="what it is")
    position: LatitudeAndLongitude = Field(description="where it lies")
    file: Name = Field(description="the chart or survey that shows it")
    sha256: Name | None = Field(None, description="a survey's digest; a chart has none, since its updates change it")
    depth: Depth | None = Field(None, description="for a shoal, its depth; a hazard of unknown depth has none")
    overhead: YesNo = Field(False, description="true for a bridge or a cable")
    clearance: Height | None = Field(None, description="its charted clearance, if it has one")
    reference_level: Level | None = Field(None, description="how far above chart datum that is from, if it is known")
    as_of: Day = Field(description="the day of its survey, or else the day on which its file was read")

    def is_allowed_for(self, depth: float, surveyed: date | None, overhead: Overhead | None) -> bool:
        """By a leg with these figures. A later sounding answers a shoal, but takes no wreck off the chart."""
        if self.overhead:
            return overhead is not None and not self._is_lower_than(overhead)
        if self.depth is None:
            return False
        return depth <= self.depth + TOLERANCE or (surveyed is not None and surveyed > self.as_of)

    def _is_lower_than(self, overhead: Overhead) -> bool:
        if self.clearance is None:
            return False
        level = overhead.reference_level if self.reference_level is None else self.reference_level
        return self.clearance + level < overhead.clearance + overhead.reference_level - TOLERANCE

    def is_from(self, file: str, sha256: str) -> bool:
        """Surveyors use a name again, so a survey is known by its digest."""
        return self.sha256 == sha256 if self.sha256 else self.file.casefold() == file.casefold()


def least_depth_first(dangers: Iterable[Danger]) -> list[Danger]:
    return sorted(dangers, key=lambda each: (each.depth is None, each.depth or 0))

"""What a chart or a survey showed in a leg's corridor, and the leg's own figures did not take up."""

from datetime import date

from pydantic import Field

from ukc.model.base import Model
from ukc.model.depths import Depth
from ukc.model.fields import Day, LatitudeAndLongitude, Name, YesNo
from ukc.quantities.units import TOLERANCE

MOST_DANGERS = 50


class Danger(Model):
    feature: Name = Field(description="what it is")
    position: LatitudeAndLongitude = Field(description="where it lies")
    file: Name = Field(description="the chart or survey that shows it")
    depth: Depth | None = Field(None, description="for a shoal, its depth; a hazard of unknown depth has none")
    overhead: YesNo = Field(False, description="true for a bridge or a cable")
    as_of: Day = Field(description="the day of its survey, or else the day on which its file was read")

    def is_allowed_for(self, depth: float, surveyed: date | None, *, has_an_overhead: bool) -> bool:
        """By a leg with these figures. A later sounding answers a shoal, but takes no wreck off the chart."""
        if self.overhead:
            return has_an_overhead
        if self.depth is None:
            return False
        return depth <= self.depth + TOLERANCE or (surveyed is not None and surveyed > self.as_of)

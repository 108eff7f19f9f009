"""A bridge or a cable over a leg."""

from pydantic import Field

from ukc.model.base import Model
from ukc.model.fields import Height, LatitudeAndLongitude, Level, Name


class Overhead(Model):
    name: Name = Field(description="the name of the bridge or cable")
    clearance: Height = Field(description="its charted vertical clearance")
    reference_level: Level = Field(
        description="the height above chart datum of the level that the chart measures clearances from, such as HAT"
    )
    position: LatitudeAndLongitude | None = Field(None, description="where it crosses the track, for the map")

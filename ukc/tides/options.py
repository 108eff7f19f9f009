"""What a user can say about a tide or current file."""

from typing import Annotated, Any, Literal

from pydantic import Field, model_validator

from ukc.errors import Conflict
from ukc.model.base import Conflicts, Model, with_plain_keys
from ukc.model.fields import FilePath, Level, Name, ZoneName, count, measure, number, one_of
from ukc.quantities.measures import DURATION, LENGTH
from ukc.quantities.times import FIRST_YEAR, LAST_YEAR, DateOrder

DateOrderChoice = Annotated[DateOrder, one_of(("day-first", "month-first"))]
LOWEST_SURGE, HIGHEST_SURGE = -5.0, 3.0
Surge = Annotated[float, measure(LENGTH, LOWEST_SURGE, HIGHEST_SURGE)]


class SeriesOptions(Model):
    file: FilePath | None = Field(None, description="the path, from the file that names it")
    unit: Name | None = Field(None, description="the unit of its values, if it does not say")
    timezone: ZoneName | None = Field(None, description="the zone of its times, if it does not say")
    dates: DateOrderChoice | None = Field(None, description="day-first or month-first, for dates such as 03/04/2027")
    repeated_hour: Annotated[Literal["first", "second", "in-order"], one_of(("first", "second", "in-order"))] | None = (
        Field(None, description="which pass of the hour that repeats in autumn is meant; in-order if both are listed")
    )
    column: Name | None = Field(None, description="the column to read among several: its heading, or as in 'column 3'")
    sheet: Name | None = Field(None, description="the sheet to read, where a workbook has several")
    station: Name | None = Field(None, description="the name or id of the station to read, where the file has several")
    year: Annotated[int, count(FIRST_YEAR, LAST_YEAR)] | None = Field(
        None, description="the year of its first row, if its dates have none"
    )
    longest_step: Annotated[float, measure(DURATION, 60, 31 * 86400)] | None = Field(
        None, description="rows further apart than this have a gap between them; by default, as the file suggests"
    )

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        return {"file": value} if isinstance(value, str) else value

    @model_validator(mode="before")
    @classmethod
    def _lift_options_of_the_file(cls, data: Any) -> Any:
        """People also write {file: {file: tide.csv, unit: m}}, having been told to put the option with the file."""
        if not (isinstance(data, dict) and isinstance(inner := data.get("file"), dict)):
            return data
        return with_plain_keys({**data, **inner}) if data.keys() & inner.keys() == {"file"} else data


class TideOptions(SeriesOptions):
    datum: Name | None = Field(None, description="what its heights are above: 'chart', or a name such as MLLW")
    datum_offset: Level | None = Field(None, description="the height of the file's zero above chart datum")
    mean_level: Level | None = Field(
        None, description="for harmonic constants: the height of mean sea level above chart datum"
    )
    kind: Annotated[Literal["series", "high-low"], one_of(("series", "high-low"))] | None = Field(
        None, description="series or high-low, where the rows do not show which"
    )
    reader: Name | None = Field(None, description="the id of a reader plugin; a third party's must be named")
    surge: Surge | None = Field(
        None,
        description="the water above prediction, negative if below; in a port file, water above counts overhead only",
    )
    curve_allowance: Annotated[float, measure(LENGTH, 0, 10)] | None = Field(
        None, description="for high and low waters: how far the tide may stray from a cosine between them"
    )


class Differences(Model):
    time: Annotated[float, measure(DURATION, -12 * 3600, 12 * 3600)] = Field(0.0, description="later by this much")
    height: Annotated[float, measure(LENGTH, -15, 15)] = Field(0.0, description="higher by this much")
    factor: Annotated[float, number(0.05, 5)] = Field(1.0, description="the height is first multiplied by this")


class TideStation(TideOptions):
    name: Name | None = Field(None, description="the station's name in reports")
    follows: Name | None = Field(None, description="in place of a file: the port's station that this one is read from")
    high_water: Differences | None = Field(None, description="for a secondary port, the differences at high water")
    low_water: Differences | None = Field(None, description="for a secondary port, the differences at low water")

    def check_source(self) -> Conflicts:
        if (self.file is None) == (self.follows is None):
            yield Conflict((), "A tide needs either a file or a station to follow.", "Give 'file:' or 'follows:'.")
        for name in sorted(
            self.model_fields_set & TideOptions.model_fields.keys() - {"surge", "curve_allowance", "file"}
        ):
            if self.follows and not self.file:
                yield Conflict((name,), "This is about a file, and this station follows another.", "Remove it.")

    def check_differences(self) -> Conflicts:
        if (self.high_water is None) != (self.low_water is None) or (self.follows and self.high_water is None):
            cause = "A secondary port needs differences for both high and low water."
            yield Conflict((), cause, "Give 'high_water:' and 'low_water:', each with time and height.")

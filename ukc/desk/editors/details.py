"""The port's name, clock, datum and units, and its logo."""

from ukc.api import editing
from ukc.api.editing import details
from ukc.desk.editors.base import Editor, Typed, address
from ukc.desk.fields import Field, Section, values_in, with_what_was_typed
from ukc.errors import Problem
from ukc.quantities.feet import FEET, METRES
from ukc.quantities.zones import zone_names

_DATUMS = ("LAT", "MLLW", "MLWS", "MSL", "LWD")


def _fields() -> list[Field]:
    zones = tuple(sorted(each for each in zone_names().values() if "/" in each))
    return [
        Field("name", "Name of the port"),
        Field("timezone", "Time zone", hint="Europe/London", suggestions=zones),
        Field("chart_datum", "Chart datum", hint="LAT", suggestions=_DATUMS),
        Field("units", "Depths and lengths are typed and shown in", choices=(METRES, FEET)),
        Field("position", "Latitude and longitude, for rules on daylight", hint="50.10 -5.05"),
        Field("zones", "Zones that no leg has yet", kind="list", hint="sea; river"),
    ]


class DetailsEditor(Editor):
    def prepare(self) -> None:
        self.title = "Set up the port" if self.draft.is_first else "The port’s details"

    def values(self) -> dict[str, str]:
        found = values_in(details.details(self.draft), _fields(), self.zone)
        return found | {"units": found["units"] or METRES}

    def sections(self, typed: Typed) -> list[Section]:
        return [Section("", _fields()[:4], more=_fields()[4:], more_title="Position and zones")]

    def links(self) -> dict[str, str]:
        return {} if self.draft.is_first else {address("logo"): "The logo on reports"}

    def placed(self, problem: Problem, typed: Typed) -> Problem:
        if "datum" in problem.fix and problem.field != "chart_datum" and not self.draft.is_first:
            cause = f"The port's tides are on {self.draft.port.form.chart_datum}, and cannot be converted here."
            fix = "To change the datum, export the port, give it depths and tides on the new one, and import it."
            return Problem(cause, fix, field="chart_datum")
        return problem

    def apply(self, typed: Typed) -> None:
        given = with_what_was_typed(details.details(self.draft), _fields(), typed, self.zone)
        details.set_details(
            self.draft, {key: value for key, value in given.items() if (key, value) != ("units", METRES)}
        )


class LogoEditor(Editor):
    title = "The logo on reports"

    def sections(self, typed: Typed) -> list[Section]:
        return [Section("", [Field("file", "A PNG, JPEG or SVG of up to 0.5 MB", kind="file")], columns="wide")]

    def links(self) -> dict[str, str]:
        return {address("removal", what="logo"): "Remove the logo"} if self.draft.port.logo else {}

    def apply(self, typed: Typed) -> None:
        editing.take_in_logo(self.draft, self.upload(typed))

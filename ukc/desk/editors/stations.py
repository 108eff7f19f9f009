"""Uploading a tide or a current, and a tide station's own settings."""

import time

from ukc.api import editing
from ukc.api.editing import Curve, Wording, period_in_words, stations
from ukc.api.gauges import gauge_sources
from ukc.desk.editors.base import Editor, Typed, address
from ukc.desk.fields import Field, Section, values_in, with_what_was_typed
from ukc.desk.tide_form import OPTIONS, beside_its_option, effect_of, options_in
from ukc.errors import InputError, Problem
from ukc.quantities.feet import lengths_in
from ukc.quantities.figures import figure
from ukc.report.layout import Block, facts
from ukc.report.tide_summary import tide_blocks, tide_curves_chart, tide_summary

_YEAR = 365 * 86400


class _Uploader(Editor):
    back = "/tides"
    kind = ""
    options: tuple[Field, ...] = ()

    def _stations(self) -> tuple[str, ...]:
        form = self.draft.port.form
        known = form.tide_stations if self.kind == stations.TIDE else form.current_stations
        return tuple(name for name, each in known.items() if each.file)

    def prepare(self) -> None:
        self.title, self.can_wait = f"Upload a {self.kind}", bool(self._stations())

    def values(self) -> dict[str, str]:
        return {"station": self.of}

    def sections(self, typed: Typed) -> list[Section]:
        fields = [Field("station", "Station", choices=self._stations())] if self._stations() else []
        fields += [
            Field("new_station", "Or the name of a new station" if fields else "Name of the station"),
            Field("file", "A table, or an agency’s file as downloaded", kind="file"),
        ]
        return [Section("", fields, more=self.options, more_title="What the file itself does not say", columns="wide")]

    def _station(self, typed: Typed) -> tuple[str, bool]:
        """Its name, and whether it is new."""
        known, new = typed.get("station", ""), typed.get("new_station", "")
        if bool(known) == bool(new) or (known and known not in self._stations()):
            fix = "Choose a station, or name a new one, but not both." if self._stations() else "Fill it in."
            raise InputError(Problem("It is not said which station this is for.", fix, field="new_station"))
        return known or new, bool(new)

    def placed(self, problem: Problem, typed: Typed) -> Problem:
        return beside_its_option(problem)


class TideUploader(_Uploader):
    kind, options = stations.TIDE, OPTIONS
    about = "The file can be a tide table, or harmonic constants, which never run out."

    def apply(self, typed: Typed) -> None:
        station, is_new = self._station(typed)
        upload = editing.take_in_tide(
            self.draft, station, self.upload(typed), options_in(typed), self.by, is_new=is_new
        )
        self.draft.advice += upload.warnings()
        if not upload.is_endless and upload.tide.curve.times[-1] < self.draft.now:
            self.draft.advice.append("This tide has already ended. Check that it is the right file and year.")
        if upload.tide.curve.interpolation == "cosine" and is_new:
            self.draft.advice.append(
                "It gives only high and low waters, so an approval counts only the lower of each two. To count the "
                "curve between them, give the station a curve allowance afterwards, under Tides."
            )
        now = time.time()
        with lengths_in(self.draft.port.form.units):
            self.findings = [
                Block("The curve", drawing=tide_curves_chart(upload.tide.curve, upload.in_use, self.zone, now)),
                Block("Its range", points=[self._range_in_words(upload.tide.curve.over(now, now + _YEAR))]),
                *tide_blocks(tide_summary(upload.tide, self.zone)),
                Block("If you save it", points=[] if upload.in_use is None else [effect_of(upload)]),
            ]

    def _range_in_words(self, curve: Curve) -> str:
        heights = [each for each in curve.values if each is not None]
        lowest, highest = (Wording.of(self.draft.port).length(each(heights)) for each in (min, max))
        return f"It is read as going from {lowest} to {highest} above chart datum."


class CurrentUploader(_Uploader):
    about = "Rates are positive inbound. A leg uses a current once you name its station on the route."
    kind = stations.CURRENT
    options = (
        Field("unit", "Unit", choices=("kn", "m/s", "cm/s")),
        *(each for each in OPTIONS if each.name not in ("unit", "datum", "datum_offset", "mean_level", "kind")),
    )

    def apply(self, typed: Typed) -> None:
        station, is_new = self._station(typed)
        curve = editing.take_in_current(
            self.draft, station, self.upload(typed), options_in(typed), self.by, is_new=is_new
        )
        rates = [each for each in curve.values if each is not None]
        read = facts(
            ("Station", curve.name),
            ("Covers", period_in_words(curve, Wording.of(self.draft.port))),
            ("Most inbound", figure(max(*rates, 0), "m/s")),
            ("Most outbound", figure(abs(min(*rates, 0)), "m/s")),
            ("Gaps", len(curve.values) - len(rates)),
        )
        self.findings = [Block("How it was read", read), Block("Passed over in the file", points=curve.passed_over)]


class StationEditor(Editor):
    back = "/tides"

    def prepare(self) -> None:
        self.title = f"The tide at {self.of}" if self.of else "A secondary port"
        self._station = stations.tide_station(self.draft, self.of) if self.of else {}

    def _fields(self) -> list[Field]:
        length, known = self.length_unit, self.draft.port.form.tide_stations
        own = [
            Field("curve_allowance", "For high and low waters: curve allowance", length),
            Field("surge", "A standing surge; negative below prediction", length),
        ]
        if "file" in self._station:
            return own
        differences = [
            Field(f"{turn}_water.{key}", f"{turn.title()} water: {label}", unit)
            for turn in ("high", "low")
            for key, label, unit in (
                ("time", "later by", "min"),
                ("height", "higher by", length),
                ("factor", "times", ""),
            )
        ]
        standard = tuple(name for name, each in known.items() if each.file) or ("",)
        return [Field("follows", "Its standard port", choices=standard), *differences, *own]

    def _gauge_fields(self) -> list[Field]:
        return [
            Field("gauge.source", "Source; leave it empty for no gauge", choices=gauge_sources()),
            Field("gauge.station", "Its id there", hint="8443970"),
            Field("gauge.datum", "Its datum, if not chart datum"),
            Field("gauge.datum_offset", "That datum above chart datum", self.length_unit),
            Field("gauge.stale_after", "It is stale after", "min", hint="30"),
        ]

    def values(self) -> dict[str, str]:
        return values_in(self._station, [*self._fields(), *self._gauge_fields()], self.zone)

    def sections(self, typed: Typed) -> list[Section]:
        return [
            Section("", [*([] if self.of else [Field("station", "Name")]), *self._fields()]),
            Section(
                "A live gauge", self._gauge_fields(), "Choose own for a gauge that posts its readings to the desk."
            ),
        ]

    def links(self) -> dict[str, str]:
        return {address("removal", what="tide station", of=self.of): "Remove this station"} if self.of else {}

    def apply(self, typed: Typed) -> None:
        given = with_what_was_typed(self._station, [*self._fields(), *self._gauge_fields()], typed, self.zone)
        if "gauge" in self._station and "source" not in given.get("gauge", {}):
            given.pop("gauge", None)
        stations.set_tide_station(self.draft, self.of or None, typed.get("station", ""), given)

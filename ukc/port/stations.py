"""Finds the tide and the current that each leg names."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar, cast

from ukc.engine.water import hides_a_surge
from ukc.errors import BadValueError, InputWarning, KeyPath, UkcError, quoted, suggest
from ukc.model.curves import Curve, TideCurve
from ukc.model.depth_sources import DepthSource
from ukc.model.fields import plain_label
from ukc.model.gauges import Gauge
from ukc.model.leg import Leg, Waterway
from ukc.plugins.catalogue import Catalogue
from ukc.plugins.gauge_source import OWN_GAUGE, SIMULATED
from ukc.port.forms import LegForm, PortsTide
from ukc.port.sources import Sources
from ukc.reading.stored_files import AnyPath, StoredPath
from ukc.reading.tables import LARGEST_TABLE
from ukc.reading.text import read_file
from ukc.tides.corrections import secondary_port
from ukc.tides.gauge_settings import GaugeSettings
from ukc.tides.options import SeriesOptions, TideStation

C = TypeVar("C", bound=Curve)
_MOST_CURVES_KEPT = 40
_stored_curves: dict[object, Curve] = {}


class PortError(UkcError):
    """The port's own files are at fault, not the request."""


def find_named(name: str, known: Mapping[str, object], what: str) -> str:
    """The key that a name stands for, whatever its case and spacing."""
    if name in known:
        return name
    matches = [key for key in known if plain_label(key) == plain_label(name)]
    if len(matches) != 1:
        raise BadValueError(f"There is no {what} {quoted(name)}.", suggest(name, known))
    return matches[0]


@dataclass
class Stations:
    """Curves by name. None stands for one that could not be read, which has been reported already."""

    chart_datum: str | None
    tides: dict[str, TideCurve | None] = field(default_factory=dict)
    currents: dict[str, Curve | None] = field(default_factory=dict)
    inbound: bool = True
    """Whether the legs that name files are sailed inbound."""
    named_by: Literal["port", "transit"] = "port"
    """The kind of file that is being read. Only a transit's surge has a date."""
    _files_read: dict[tuple[object, ...], str] = field(default_factory=dict)

    def copy(self) -> "Stations":
        return Stations(self.chart_datum, dict(self.tides), dict(self.currents))

    def add_tide(self, name: str, station: TideStation, sources: Sources, accepted: AnyPath | None = None) -> None:
        from ukc.tides.curve_files import read_tide

        self.tides[name] = None
        if station.follows:
            curve = self.tides[find_named(station.follows, self.tides, "tide station")]
            if curve is None:
                if not sources.problems:
                    raise BadValueError("A station cannot follow itself.", "Name one that has a file.")
                return
            curve = curve.changed(source=f"{curve.name}: {curve.source}")
        else:
            assert station.file
            curve = _read_curve(
                lambda content, file: read_tide(content, file, station, sources.catalogue, self.chart_datum).curve,
                station,
                sources,
                accepted,
                self.chart_datum,
            )
            if not isinstance(station, PortsTide) and (gauges := self._gauges_of(curve)):
                curve = curve.changed(gauges=gauges)
        if station.high_water and station.low_water and not curve.is_blank:
            curve = secondary_port(curve, station.high_water, station.low_water)
        if station.curve_allowance is not None:
            curve = curve.changed(curve_allowance=station.curve_allowance)
        deficit = min(station.surge or 0.0, 0.0)
        gauges = [each.model_copy(update={"further_deficit": each.further_deficit + deficit}) for each in curve.gauges]
        if isinstance(station, PortsTide) and station.gauge:
            _check_can_be_compared(curve, station.gauge, self.chart_datum)
            _warn_of_an_unknown_source(name, station.gauge, sources.catalogue)
            gauges.insert(0, Gauge(station=name, source=station.gauge.in_words))
        curve = curve.changed(gauges=gauges) if gauges else curve
        self.tides[name] = curve.corrected(self.named_by, station.surge) if station.surge else curve

    def _gauges_of(self, curve: TideCurve) -> list[Gauge]:
        """A leg that names a station's very file has that station's gauge."""
        digest = (curve.source or "").partition("SHA-256 ")[2].partition(")")[0]
        for name, each in self.tides.items():
            if each and each.gauges and digest in (each.source or "") and {e.station for e in each.gauges} == {name}:
                return each.gauges
        return []

    def add_current(self, name: str, options: SeriesOptions, sources: Sources, accepted: AnyPath | None = None) -> None:
        from ukc.tides.curve_files import read_current

        self.currents[name] = None
        if options.file is None:
            raise BadValueError("A current station needs a file.", "Add 'file:'.")
        self.currents[name] = _read_curve(
            lambda content, file: read_current(content, file, options, sources.catalogue, inbound=self.inbound),
            options,
            sources,
            accepted,
        )

    def resolve(self, form: LegForm, path: KeyPath, sources: Sources) -> Leg:
        """The leg, with its tide and current as keys of this collection."""
        given: dict[str, Any] = {name: getattr(form, name) for name in (*Waterway.model_fields, "speed")}
        if (source := form.source_of_depth) and self.chart_datum:
            with sources.at(*path, "depth_source"):
                _check_is_on_the_datum(source, self.chart_datum)
        if tide := form.tide:
            with sources.at(*path, "tide"):
                if tide.station and not tide.file:
                    given["tide"] = find_named(tide.station, self.tides, "tide station")
                elif is_new := self._name_file("tide", tide, given):
                    self.add_tide(is_new, tide, sources)
                    if tide.name and (curve := self.tides[is_new]):
                        self.tides[is_new] = curve.changed(name=tide.name)
        for key, current in (("current", form.current), ("cross_current", form.cross_current)):
            with sources.at(*path, key):
                if current is None:
                    continue
                if current.rate is not None:
                    given[key] = current.rate if key == "current" else abs(current.rate)
                elif current.station and not current.file:
                    given[f"{key}_series"] = find_named(current.station, self.currents, "current station")
                elif is_new := self._name_file(f"{key}_series", current, given):
                    self.add_current(is_new, current, sources)
        return Leg.model_construct(**given)

    def _name_file(self, key: str, options: SeriesOptions, given: dict[str, Any]) -> str | None:
        """Names a leg's own file, so that legs with the same options share one curve. Returns the name if it is new."""
        identity = (key, options.model_dump_json())
        is_new = identity not in self._files_read
        given[key] = self._files_read.setdefault(identity, f"file {len(self.tides) + len(self.currents) + 1}")
        return given[key] if is_new else None


def _check_is_on_the_datum(source: DepthSource, chart_datum: str) -> None:
    from ukc.surveys.datums import is_same_datum

    is_from_a_chart = any(each.edition is not None for each in source.files)
    if source.datum and not is_same_datum(source.datum, chart_datum, is_on_chart_datum=is_from_a_chart):
        cause = f"This depth is below {quoted(source.datum)}, but the chart datum is {quoted(chart_datum)}."
        raise BadValueError(cause, "Check the chart datum, or use a survey that is on it. ukc converts none.")


def _check_can_be_compared(curve: TideCurve, gauge: GaugeSettings, chart_datum: str | None) -> None:
    from ukc.tides.gauge_datums import check_gauge_datum

    check_gauge_datum(gauge, chart_datum or "chart")
    if hides_a_surge(curve) and not curve.is_blank:
        raise BadValueError(
            "This tide has only high and low waters, so a gauge could not tell a surge from the error of a cosine.",
            "Give it harmonic constants or a full series. If its curve is a true cosine, set 'curve_allowance' to 0 m.",
        )


def _warn_of_an_unknown_source(station: str, gauge: GaugeSettings, catalogue: Catalogue) -> None:
    """It is no error, since an audit must read the port long after a plugin is gone."""
    if gauge.source not in (known := (OWN_GAUGE, SIMULATED, *catalogue.gauge_sources)):
        cause = f"The gauge at {station} will give no readings, since no source is called {quoted(gauge.source)}."
        warnings.warn(f"{cause} {suggest(gauge.source, known)}", InputWarning, stacklevel=2)


def _read_curve(
    read: Callable[[bytes, str], C],
    options: SeriesOptions,
    sources: Sources,
    accepted: AnyPath | None,
    chart_datum: str | None = None,
) -> C:
    """A station's file, with whatever was accepted over it."""
    from ukc.tides.accepted import accepted_in, with_accepted, withdrawn

    assert options.file
    path = sources.path(options.file)

    def read_anew() -> C:
        curve = read(read_file(path, LARGEST_TABLE), str(path))
        curve = withdrawn(curve) if getattr(options, "withdrawn", False) else curve
        return with_accepted(curve, accepted) if accepted else curve

    if not (isinstance(path, StoredPath) and path.is_file()):
        return read_anew()
    # Most revisions leave the tides as they are, and a year's takes longer to read than all the rest.
    files = tuple((str(each), path.folder.digests[str(each)]) for each in (path, *accepted_in(accepted or path)))
    key = (files, type(options), options.model_dump_json(), chart_datum, sources.catalogue)
    if (curve := _stored_curves.get(key)) is None:
        if len(_stored_curves) >= _MOST_CURVES_KEPT:
            _stored_curves.clear()
        curve = _stored_curves[key] = read_anew()
    return cast("C", curve)


def used(curves: Mapping[str, C | None], keys: Iterable[str | None]) -> dict[str, C]:
    found = {}
    for key in filter(None, keys):
        if (curve := curves[key]) is None:
            raise PortError(f"The file of the station {key} cannot be read, so nothing that needs it can be assessed.")
        found[key] = curve
    return found

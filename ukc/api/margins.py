"""Lets a port measure its own `tide_prediction` and `curve_allowance`."""

import time
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo
from pathlib import Path

import numpy as np

from ukc.api.margin_files import observed_and_predicted, series_on_any_datum, two_files
from ukc.engine.gauge_words import age_in_words
from ukc.engine.passage import DAY
from ukc.engine.results import Result
from ukc.engine.water import hides_a_surge
from ukc.errors import InputError, Problem, bad_input
from ukc.model.curves import TideCurve
from ukc.model.endless_tides import EndlessTide
from ukc.office.gauges import store
from ukc.office.issuing import Office
from ukc.port.ports import Port
from ukc.port.stations import used
from ukc.quantities.figures import figure, rounded
from ukc.quantities.quantity import Array
from ukc.quantities.times import moment_at
from ukc.tides import margins

_A_YEAR, _SPRINGS_AND_NEAPS = 350 * DAY, 28 * DAY
_USUAL_MEAN_M = 0.4
_LEAST_REAL_M = 0.005


@dataclass(frozen=True)
class HoursAhead(Result):
    hours: int
    pairs: int
    shortfall_m: float
    """With no credit for water above prediction, as ukc counts it."""
    at: datetime
    shortfall_with_credit_m: float
    tide_prediction_m: float
    """The worst shortfall up to so many hours ahead, rounded up."""


@dataclass(frozen=True)
class PredictionMargins(Result):
    starts: datetime
    ends: datetime
    readings: int
    greatest_deficit_m: float
    """What a port with no gauge would have had to allow."""
    ahead: list[HoursAhead]
    hours: int | None
    tide_prediction_m: float | None
    notes: list[str]


@dataclass(frozen=True)
class CurveMargins(Result):
    starts: datetime
    ends: datetime
    too_high_m: float
    too_high_at: datetime
    too_low_m: float
    too_low_at: datetime
    curve_allowance_m: float
    notes: list[str]


def _known(curve: TideCurve, file: Path) -> tuple[Array, Array]:
    if curve.interpolation == "cosine" or isinstance(curve, EndlessTide):
        raise bad_input("This is not a series of heights.", "Give heights that are an hour apart, or less.", file)
    is_known = ~np.isnan(curve.knot_values)
    return curve.knots[is_known], curve.knot_values[is_known]


def _check_is_a_series(predicted: TideCurve, file: Path | None) -> None:
    if hides_a_surge(predicted):
        cause = "The prediction has only high and low waters, so a surge could not be told from the error of a cosine."
        raise bad_input(cause, "Give a full series, or harmonic constants.", file)


def margins_from_files(
    file: Path,
    options: Mapping[str, object],
    predictions: Path | None,
    their_options: Mapping[str, object],
    hours: int | None,
) -> PredictionMargins:
    observed, predicted = observed_and_predicted(file, options, predictions, their_options)
    _check_is_a_series(predicted.curve, predictions or file)
    times, heights = _known(observed.curve, file)
    notes = [each for each in observed.notes if not each.startswith("These are observed")]
    names = [each.curve.name for each in (observed, predicted)]
    if predictions and not {file.name, predictions.name} & {*names} and names[0].casefold() != names[1].casefold():
        notes.append(
            f"The readings are of {names[0]}, and the prediction is for {names[1]}. Check that they are one place."
        )
    residuals = heights - predicted.curve.at(times)
    if np.fmax.reduce(np.abs(residuals), initial=np.nan) < _LEAST_REAL_M:
        raise bad_input(
            "These heights are the same as the prediction, so they are no real water.", "Give observed ones.", file
        )
    return _measured(times, residuals, observed.zone or UTC, hours, notes)


def margins_from_stored_readings(office: Office, port: Port, name: str | None, hours: int | None) -> PredictionMargins:
    station = store.gauged_station(port, name)
    rows = store.stored_readings(office.archive.database, station, 0, time.time() + DAY)
    good = [each for each in rows if not each.fault]
    times, heights = (np.array([each[column] for each in good], dtype=float) for column in (0, 1))
    notes = []
    if left_out := len(rows) - len(good):
        notes.append(
            f"{left_out:,} readings that were set aside are left out. A real and sudden fall may be among them."
        )
    tide = used(port.stations.tides, [station.name])[station.name]
    return _measured(times, heights - tide.at(times), port.time_zone, hours, notes)


def _measured(times: Array, residuals: Array, zone: tzinfo, hours: int | None, notes: list[str]) -> PredictionMargins:
    times, residuals = times[~np.isnan(residuals)], residuals[~np.isnan(residuals)]
    ahead, worst = [], 0.0
    for each in margins.shortfalls(times, residuals):
        (shortfall, at), with_credit = each.without_credit, each.with_credit.metres
        worst = max(worst, shortfall)
        ahead.append(
            HoursAhead(each.hours, each.pairs, shortfall, moment_at(at, zone), with_credit, rounded(worst, "up"))
        )
    if not ahead:
        cause = "No two readings that have a prediction are a whole number of hours apart."
        raise bad_input(cause, "Give more readings, and a prediction that covers them.")
    proposed = next((each.tide_prediction_m for each in ahead if each.hours == hours), None)
    if hours is not None and proposed is None:
        raise InputError(Problem(f"No two readings are {hours} hours apart.", "Give more readings.", field="hours"))
    if (length := times[-1] - times[0]) < _A_YEAR:
        notes.append(f"The readings span {age_in_words(length)}. It takes a year at least to meet the worst weather.")
    if abs(mean := float(residuals.mean())) > _USUAL_MEAN_M:
        notes.append(f"On average the readings are {figure(abs(mean))} from the prediction. Check their datum.")
    starts, ends, deficit = moment_at(times[0], zone), moment_at(times[-1], zone), max(-float(residuals.min()), 0.0)
    return PredictionMargins(starts, ends, times.size, round(deficit, 6), ahead, hours, proposed, notes)


def curve_margins(file: Path, options: Mapping[str, object], turns: Path | None) -> CurveMargins:
    """Without `turns`, the high and low waters are taken from the series. Constants are tried over the coming year."""
    series, other = two_files(file, options, turns, {}) if turns else (series_on_any_datum(file, options), None)
    curve, zone = series.curve, series.zone or UTC
    if other:
        if (table := other.curve).interpolation != "cosine":
            raise bad_input("This is not a table of high and low waters.", "Name one, or leave it out.", turns)
        curve = curve.covering(table.times[0], table.times[-1])
    else:
        curve = curve.covering(time.time(), time.time() + 365 * DAY) if isinstance(curve, EndlessTide) else curve
        table = margins.turns_as_a_table(curve)
    _known(curve, file)
    if (found := margins.errors_of_a_cosine(curve, table) if len(table.times) > 1 else None) is None:
        raise bad_input("The series does not run from one high or low water to the next.", "Give a longer one.", file)
    too_high, too_low, times = found
    if max(too_high.metres, too_low.metres) > np.nanmax(curve.knot_values) - np.nanmin(curve.knot_values):
        cause = "The high and low waters differ from the series by more than its range, so they are not of its tide."
        raise bad_input(cause, "Check the unit, zone, datum and station of each.", turns or file)
    notes = list(series.notes)
    if left_out := curve.knots_between(times[0], times[-1]).size - times.size:
        notes.append(f"{left_out:,} heights fall in gaps and were not compared. The worst may be among them.")
    if times[-1] - times[0] < _SPRINGS_AND_NEAPS:
        notes.append(
            f"The series spans {age_in_words(times[-1] - times[0])}. The curve differs between springs and neaps, "
            "so measure a month at least, and a year if you can."
        )
    return CurveMargins(
        starts=moment_at(times[0], zone),
        ends=moment_at(times[-1], zone),
        too_high_m=too_high.metres,
        too_high_at=moment_at(too_high.at, zone),
        too_low_m=too_low.metres,
        too_low_at=moment_at(too_low.at, zone),
        curve_allowance_m=rounded(max(too_high.metres, too_low.metres), "up"),
        notes=notes,
    )

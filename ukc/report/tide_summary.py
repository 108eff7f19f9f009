"""How a tide file was understood."""

import time
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo

import numpy as np

from ukc.engine.passage import DAY
from ukc.engine.results import Result
from ukc.engine.water_words import curve_sentence
from ukc.model.curves import TideAsRead, TideCurve
from ukc.model.endless_tides import EndlessTide
from ukc.quantities.figures import figure
from ukc.quantities.times import moment_at, written, written_day, written_span, written_weekday, zone_label
from ukc.report.layout import Block, Line, Table, facts
from ukc.report.svg import BLUE, GREY, Chart, time_ticks

_MOST_SHOWN = 8
_YEAR = 365 * DAY


@dataclass(frozen=True)
class Gap(Result):
    starts: datetime
    ends: datetime


@dataclass(frozen=True)
class Turn(Result):
    at: datetime
    turn: str
    height_m: float


@dataclass(frozen=True)
class TideSummary(Result):
    station: str
    reader: str
    unit: str | None
    timezone: str | None
    datum: str
    interpolation: str
    points: int
    starts: datetime
    ends: datetime
    lowest_m: float
    highest_m: float
    gaps: list[Gap]
    first_turns: list[Turn]
    notes: list[str]
    passed_over: list[str]
    runs_out: bool
    """If not, the rest is of one year."""


def tide_summary(reading: TideAsRead, shown_in: tzinfo | None = None, since: float | None = None) -> TideSummary:
    """A tide that never runs out is shown for the year from `since`, or from now."""
    curve, zone = reading.curve, shown_in or reading.zone or UTC
    first = -np.inf
    if isinstance(curve, EndlessTide):
        first = time.time() if since is None else since
        curve = curve.covering(first, first + _YEAR)
    known = np.flatnonzero(~np.isnan(curve.knot_values))
    gaps = [
        Gap(moment_at(curve.times[known[index]], zone), moment_at(curve.times[known[index + 1]], zone))
        for index in np.flatnonzero(np.diff(known) > 1)
    ]
    turns = [(at, turn) for at, turn in curve.main_turns if turn != "gap" and at >= first]
    return TideSummary(
        station=curve.name,
        reader=reading.reader,
        unit=reading.unit,
        timezone=str(reading.zone) if reading.zone else None,
        datum=curve.datum,
        interpolation=curve.interpolation,
        points=known.size,
        starts=moment_at(curve.times[known[0]], zone),
        ends=moment_at(curve.times[known[-1]], zone),
        lowest_m=float(np.nanmin(curve.knot_values)),
        highest_m=float(np.nanmax(curve.knot_values)),
        gaps=gaps,
        first_turns=[
            Turn(moment_at(at, zone), turn, float(curve.at(np.array([at]))[0])) for at, turn in turns[:_MOST_SHOWN]
        ],
        notes=[*reading.notes, *filter(None, [curve_sentence(curve)])],
        passed_over=list(curve.passed_over),
        runs_out=curve is reading.curve,
    )


def tide_blocks(summary: TideSummary) -> list[Block]:
    joined = {
        "linear": "a series, joined by straight lines",
        "cosine": "high and low waters, joined by cosine curves, which is approximate",
    }
    turns = [Line([written(each.at), f"{each.turn} water", figure(each.height_m)]) for each in summary.first_turns]
    more = len(summary.gaps) - _MOST_SHOWN
    heights, covers = f"{summary.points:,}: {joined[summary.interpolation]}", written_span(summary.starts, summary.ends)
    extremes = f"{figure(summary.lowest_m)} to {figure(summary.highest_m)} above chart datum"
    if not summary.runs_out:
        heights, covers = "predicted for every six minutes", "all times"
        extremes += f", in the year from {written_day(summary.starts)}"
    return [
        Block(
            "How it was read",
            facts(
                ("Station", summary.station),
                ("Reader", summary.reader),
                ("Unit", summary.unit or "as each row states"),
                ("Time zone", summary.timezone or "as each row states"),
                ("Datum", summary.datum),
                ("Heights", heights),
                ("Covers", covers),
                ("Range", extremes),
            ),
            half=True,
        ),
        Block("First tides", table=Table(["", "", ""], turns, (2,)) if turns else None, half=True),
        Block(
            "Gaps, in which no transit is approved",
            points=[written_span(each.starts, each.ends) for each in summary.gaps[:_MOST_SHOWN]],
            note=f"And {more} more." if more > 0 else "",
        ),
        Block("Notes", points=summary.notes),
        Block("Passed over in the file", points=summary.passed_over),
    ]


def tide_curves_chart(new: TideCurve, in_use: TideCurve | None, zone: tzinfo, now: float) -> str:
    """A few days of a new tide over the one in use, from now if it covers that."""
    new = new.over(now, now + 4 * DAY)
    start = now if new.times[0] <= now < new.times[-1] - DAY else new.times[0]
    times = np.linspace(start, min(start + 4 * DAY, new.times[-1]), 500)
    curves = [new.at(times), in_use.at(times) if in_use else times * np.nan]
    low, high = float(np.nanmin([*np.concatenate(curves), 0])), float(np.nanmax([*np.concatenate(curves), 1]))
    chart = Chart(900, 230, "The uploaded tide", (times[0], times[-1]), (low, high * 1.08))
    chart.height_axes(
        f"time, {zone}", "above chart datum, {}", time_ticks(times[0], max(times[-1], times[0] + 1), zone)
    )
    chart.curve(times, curves[1], GREY, "4 3")
    chart.curve(times, curves[0], BLUE, width=2)
    chart.legend(("uploaded", BLUE, None, 2), ("in use", GREY, "4 3", 1))
    return chart.svg()


def high_and_low_waters(tide: TideCurve, start: float, end: float, zone: tzinfo) -> Block:
    """As predicted, with a line for each day."""
    days: dict[str, dict[str, list[str]]] = {}
    zones = {}
    tide = tide.over(start, end)
    for at, turn in tide.main_turns:
        if turn != "gap" and start <= at < end:
            moment, height = moment_at(at, zone), float(tide.at(np.array([at]))[0])
            zones[zone_label(moment)] = True
            of_the_day = days.setdefault(written_weekday(moment), {"high": [], "low": []})
            of_the_day[turn].append(f"{moment:%H:%M} ({figure(height, 'm', 'down')})")
    lines = [Line([day, ", ".join(turns["high"]), ", ".join(turns["low"])]) for day, turns in days.items()]
    if not lines:
        return Block(f"High and low waters at {tide.name}", points=["None is known in this period."])
    note = f"Times are {', then '.join(zones)}. Heights are predicted, above chart datum."
    return Block(f"High and low waters at {tide.name}", table=Table(["Day", "High", "Low"], lines), note=note)

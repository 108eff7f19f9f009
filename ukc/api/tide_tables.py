"""A tide table for any period, to print or to save."""

from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo
from pathlib import Path

import numpy as np

from ukc.engine.passage import DAY
from ukc.engine.results import Result
from ukc.errors import BadValueError, InputError, Problem, bad_input
from ukc.model.curves import TideAsRead
from ukc.quantities.measures import DURATION, read_measure
from ukc.quantities.times import moment_at, read_period
from ukc.reading.storage import write_file
from ukc.report.csv_text import as_csv

_LONGEST_DAYS, _MOST_ROWS = 3660, 1_000_000


@dataclass(frozen=True)
class TableRow(Result):
    at: datetime
    height_m: float | None
    """None where the tide is not known."""
    turn: str | None


def period_of_a_table(tide: TideAsRead, start: str | None, end: str | None) -> tuple[float, float, tzinfo]:
    """With the zone to show it in."""
    first, last = read_period(start, end, tide.zone or UTC)
    if first is None or last is None:
        raise InputError(
            Problem("A tide table needs a period.", "Give both its ends.", field="to" if first else "from")
        )
    if not 0 < last.timestamp() - first.timestamp() <= _LONGEST_DAYS * DAY:
        raise InputError(
            Problem("The period must end after it starts, and within ten years.", "Change it.", field="to")
        )
    return first.timestamp(), last.timestamp(), tide.zone or first.tzinfo or UTC


def tide_table(tide: TideAsRead, start: float, end: float, zone: tzinfo, every: str | None) -> list[TableRow]:
    """High and low waters, or else the height at `every` step."""
    curve = tide.curve.over(start, end)
    turns: list[str | None]
    if every is None:
        found = [(at, turn) for at, turn in curve.main_turns if start <= at <= end]
        times, turns = np.array([at for at, _ in found]), [None if turn == "gap" else turn for _, turn in found]
        heights = np.where([each is None for each in turns], np.nan, curve.at(times))
    else:
        if curve.interpolation == "cosine":
            cause = "This tide gives only high and low waters. A series made from it would pass for a true one."
            raise InputError(Problem(cause, "Leave this out, or use harmonic constants.", field="every"))
        times = np.arange(start, end + 1, _step(every, end - start))
        heights, turns = curve.at(times), [None] * times.size
    if np.isnan(heights).all():
        raise InputError(
            Problem("No height is known in this period.", "Choose another, or a longer one.", field="from")
        )
    return [
        TableRow(moment_at(at, zone), None if height != height else round(height, 3), turn)
        for at, height, turn in zip(times.tolist(), heights.tolist(), turns, strict=True)
    ]


def _step(every: str, period: float) -> int:
    try:
        step = read_measure(every, DURATION)
        if step < 60 or step % 60:
            raise BadValueError("A step is a whole number of minutes.", "Write, say, 6min or 1h.")
        if period / step > _MOST_ROWS:
            raise BadValueError(f"That would be more than {_MOST_ROWS:,} rows.", "Take a longer step.")
    except BadValueError as error:
        raise InputError(error.at(field="every")) from None
    return int(step)


def save_tide_table(rows: list[TableRow], datum: str, file: Path) -> None:
    """In a layout that ukc reads back."""
    if file.suffix.lower() in (".xlsx", ".xls", ".pdf", ".json"):
        raise bad_input("The table is saved as CSV.", "End the name with .csv.", file)
    head = ["time", f"predicted height (m {'CD' if datum == 'chart' else datum})", "tide"]
    width = len(head) if any(each.turn for each in rows) else 2
    lines = ([each.at, each.height_m, each.turn][:width] for each in rows)
    write_file(file, as_csv(head[:width], lines))

"""A search for windows, with what is shown beside it."""

from dataclasses import dataclass

import numpy as np

from ukc.api.plans import PreparedTransit, Time, TransitPlan, loaded
from ukc.engine.assess import departure_of, passages_of
from ukc.engine.chart_data import WindowsDiagram
from ukc.engine.charting import windows_diagram
from ukc.engine.depth_words import danger_notes
from ukc.engine.passage import DAY, HOUR
from ukc.engine.results import Window
from ukc.engine.vetting.review import notes_on_policies
from ukc.engine.windows import Progress, has_windows, notes_on_period, quarter_hours as quarter_hours
from ukc.errors import InputError, Problem
from ukc.quantities.feet import lengths_in


@dataclass(frozen=True)
class WindowSearch:
    windows: list[Window]
    notes: list[str]
    plan: PreparedTransit
    start: float
    end: float

    def diagram(self) -> WindowsDiagram:
        return windows_diagram(self.plan.transit, self.plan.rulebook, self.windows, self.start, self.end)

    def to_json(self) -> dict[str, object]:
        return {"windows": [each.to_json() for each in self.windows], "notes": self.notes}


def search_windows(
    transit: TransitPlan, start: Time, end: Time, *, longest_days: int | None = None, progress: Progress | None = None
) -> WindowSearch:
    plan = loaded(transit)
    first, last = plan.period(start, end)
    if longest_days and not 0 <= last - first <= longest_days * DAY:
        cause = f"This is before 'from', or more than {longest_days} days after it."
        raise InputError(Problem(cause, "Search another period.", field="to"))
    return _search(plan, first, last, progress)


def windows_around_departure(transit: TransitPlan) -> WindowSearch | None:
    """Two days of windows to choose another departure from. None where the time makes no difference."""
    plan = loaded(transit)
    if not has_windows(plan.transit, plan.rulebook):
        return None
    assessment = plan.assessed.assessment
    start = assessment.departure.timestamp() - 8 * HOUR
    following = assessment.alternatives and assessment.alternatives.next_window
    if following and following.opens.timestamp() > start + 44 * HOUR:  # she is neaped: show when she next can sail
        start = following.opens.timestamp() - 8 * HOUR
    return _search(plan, start, start + 48 * HOUR)


def period_notes(transit: TransitPlan, start: Time, end: Time) -> list[str]:
    plan = loaded(transit)
    return notes_between(plan, *plan.period(start, end))


def dangers_on_her_passage(transit: TransitPlan) -> list[str]:
    hers = loaded(transit).transit
    if not any(leg.dangers for leg in hers.legs):
        return []
    with lengths_in(hers.units):
        return danger_notes(hers.legs, departure_of(hers), float(np.nanmax(passages_of(hers))))


def notes_between(plan: PreparedTransit, start: float, end: float) -> list[str]:
    return [*notes_on_period(plan.transit, plan.rulebook, start, end), *notes_on_policies(plan.rulebook, start, end)]


def _search(plan: PreparedTransit, start: float, end: float, progress: Progress | None = None) -> WindowSearch:
    windows = plan.find_windows(start, end, progress)
    return WindowSearch(windows, notes_between(plan, start, end), plan, start, end)

"""Judges many departures at once, with the evaluator that judges one."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ukc.engine.judgement import Judgement, judge
from ukc.engine.level_grid import UNSETTLED, LevelGrid
from ukc.engine.passage import leaving_times, moments_between
from ukc.engine.results import Edge
from ukc.engine.rulebook import Rulebook
from ukc.engine.situation import WorkedLevels
from ukc.model.leg import Leg
from ukc.model.transit import Transit
from ukc.quantities.quantity import Array, Mask

NO_HEADWAY = "no-headway"


class _Obstacle(NamedTuple):
    leg: int
    rule: str
    cause: str = ""
    because: str | None = None


class Sweep:
    def __init__(
        self, transit: Transit, rulebook: Rulebook, departures: Array, worked: WorkedLevels | None = None
    ) -> None:
        self._transit, self._rulebook, self._worked = transit, rulebook, worked
        self._obstacles: list[_Obstacle] = [_Obstacle(-1, ""), _Obstacle(-1, "plugin")]
        self._stopped_by = np.full(departures.size, bool(rulebook.doubts), dtype=np.int32)
        alive, enters = np.flatnonzero(self._stopped_by == 0), departures
        with np.errstate(all="ignore"):
            for index, leg in enumerate(transit.legs):
                if not alive.size:
                    break
                leaves = leaving_times(transit, leg, enters)
                stops = self._judge_leg(index, enters, leaves)
                self._stopped_by[alive] = stops
                # Only those still approved go on, which is most of what makes a long search quick.
                alive, enters = alive[stops == 0], leaves[stops == 0]
        self.approved: Mask = self._stopped_by == 0

    def _judge_leg(self, index: int, enters: Array, leaves: Array) -> NDArray[np.int32]:
        stops = np.zeros(enters.size, dtype=np.int32)
        timed: Mask | slice = slice(None)
        if (stalled := np.isnan(leaves)).any():
            self._obstacles.append(_Obstacle(index, NO_HEADWAY))
            stops[stalled], timed = len(self._obstacles) - 1, ~stalled
            enters, leaves = enters[timed], leaves[timed]
        if not enters.size:
            return stops
        leg = self._transit.legs[index]
        between = moments_between(self._transit, leg, self._rulebook.changes_between, enters.min(), leaves.max())
        found = self._at_many(index, (between, enters, leaves))
        if not found.any():
            return stops
        on_the_way, entering, leaving = np.split(found, [between.size, between.size + enters.size])
        worst = np.maximum(entering, leaving)
        if (bad := np.flatnonzero(on_the_way)).size:
            clear = np.flatnonzero(worst == 0)
            following = np.searchsorted(between[bad], enters[clear])
            met = np.append(between[bad], np.inf)[following] <= leaves[clear]
            worst[clear[met]] = on_the_way[bad[following[met]]]
        stops[timed] = worst
        return stops

    def _at(self, index: int, times: Array) -> NDArray[np.int32]:
        """For each moment, the number of its obstacle, or 0."""
        leg = self._transit.legs[index]
        return self._numbered(index, judge(self._transit, leg, self._rulebook, times, self._worked))

    def _numbered(self, index: int, judgement: Judgement) -> NDArray[np.int32]:
        # Later findings get lower numbers, so that the greatest at any moment is the first that a check would give.
        found = np.zeros(judgement.situation.times.size, dtype=np.int32)
        for finding in reversed(judgement.findings):
            self._obstacles.append(_Obstacle(index, finding.rule, finding.cause, finding.because))
            np.copyto(found, len(self._obstacles) - 1, where=finding.where)
        return found

    def _at_many(self, index: int, runs: Sequence[Array]) -> NDArray[np.int32]:
        """As `_at`, for runs of moments that are each in order."""
        times = np.concatenate(runs)
        grid = LevelGrid.if_it_serves(self._transit, self._transit.legs[index], self._rulebook, times, runs)
        if grid is None:
            return self._at(index, times)
        found = grid.spread(self._numbered(index, grid.judgement))
        if (unsettled := np.flatnonzero(found == UNSETTLED)).size:
            found[unsettled] = self._at(index, times[unsettled])
        return found

    def obstacle(self, departure: int) -> Edge:
        """What stops a departure: a rule, or one of the engine's own checks, on the first leg that fails."""
        found = self._obstacles[self._stopped_by[departure]]
        return Edge(self._transit.legs[found.leg].name if found.leg >= 0 else None, found.rule, found.because)

    @property
    def causes(self) -> set[str]:
        """The cause of each finding that stops a departure."""
        return {self._obstacles[each].cause for each in np.unique(self._stopped_by[~self.approved])}

    def stopping_leg(self, departure: int) -> int:
        """Its position in the passage; -1 if no one leg is to blame."""
        return self._obstacles[int(self._stopped_by[departure])].leg


def safe_moments(transit: Transit, leg: Leg, rulebook: Rulebook, times: Array) -> Mask:
    """Where nothing stands against the ship being on a leg."""
    with np.errstate(all="ignore"):
        return judge(transit, leg, rulebook, times).passes & (not rulebook.doubts)

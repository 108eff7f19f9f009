"""What is proposed for one leg, and what a person can choose about it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from ukc.errors import Problem
from ukc.port.changes.sentences import Change
from ukc.port.editing.long_form import Data
from ukc.port.surveying.legs import LegToSurvey
from ukc.quantities.tracks import Track
from ukc.surveys.findings import CorridorFindings, LeastDepth


@dataclass(frozen=True)
class Choices:
    """Each collection is of legs' names."""

    left_out: Collection[str] = ()
    split: Collection[str] = ()
    typed: Mapping[str, float] = field(default_factory=dict)
    by: str = ""
    clearance_level: float | None = None
    """The height above chart datum of the level that the chart measures clearances from."""
    catzoc: str | None = None
    """Of the files that have none."""


@dataclass
class LegProposal:
    leg: LegToSurvey
    found: CorridorFindings | None = None
    reasons: list[str] = field(default_factory=list)
    """Why no depth is proposed."""
    depth: float | None = None
    changes: Data = field(default_factory=dict)
    """Keys of the leg, as a file has them. None removes one."""
    offer: list[tuple[Track, float]] = field(default_factory=list)
    """The parts that it could be split into, in order, each with its least depth."""
    parts: list["LegProposal"] = field(default_factory=list)
    """They take its place, if it is split."""
    warnings: list[str] = field(default_factory=list)
    wanting: list[Problem] = field(default_factory=list)
    """What must be supplied before it can be accepted."""
    to_confirm: list[Change] = field(default_factory=list)
    """Doubts that a comparison of the two ports cannot see. They go into the revision."""
    elsewhere: list[tuple[str, int]] = field(default_factory=list)
    """For a leg of other routes: each route, and its position there."""

    @property
    def least(self) -> LeastDepth | None:
        return (self.found.just_outside or self.found.least) if self.found else None


def legs_and_parts(proposals: Sequence[LegProposal]) -> list[LegProposal]:
    """A leg that is split gives way to its parts."""
    return [part for each in proposals for part in each.parts or [each]]

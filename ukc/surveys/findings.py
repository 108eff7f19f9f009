"""What the charts and surveys say of each corridor."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from ukc.quantities.figures import figure
from ukc.quantities.positions import Position


@dataclass(frozen=True)
class FileRead:
    name: str
    sha256: str
    """A cell's is of its base file and its updates, joined in order."""
    is_chart: bool = False
    edition: int | None = None
    update: int | None = None


@dataclass(frozen=True)
class LeastDepth:
    depth_m: float
    position: Position
    feature: str
    file: str


@dataclass(frozen=True)
class Hazard:
    """A wreck, rock or obstruction of unknown depth, or land, or a structure."""

    feature: str
    position: Position
    file: str
    is_a_structure: bool


@dataclass(frozen=True)
class Span:
    """A bridge, cable, pipe or conveyor overhead."""

    feature: str
    name: str | None
    clearance_m: float | None
    above: str
    """The level that the chart measures it from."""
    position: Position
    file: str


@dataclass(frozen=True)
class CorridorFindings:
    least: LeastDepth | None
    just_outside: LeastDepth | None
    """A lesser depth that may be inside, since its file's positions are not on WGS 84."""
    within_reach: LeastDepth | None
    """A much lesser sounding that is outside, but so near that it vouches for ground inside."""
    replaced: LeastDepth | None
    """A lesser depth that no longer counts, since a newer file replaces it."""
    reasons: list[str]
    """Why it is not usable."""
    hazards: list[Hazard]
    """Those that the reasons name."""
    no_data_share: float
    datum: str | None
    catzoc: str | None
    is_all_zoned: bool
    """False if some of its depths come from a file that has no CATZOC."""
    surveyed: str | None
    overhead: list[Span]
    sources: list[FileRead]
    profile: list[float | None]
    """The least depth of each stretch."""

    @property
    def usable(self) -> bool:
        return not self.reasons


@dataclass(frozen=True)
class Findings:
    corridors: list[CorridorFindings]
    notes: list[str] = field(default_factory=list)
    outline: str | None = None
    """As an outline file holds it."""


def about_depths_that_do_not_count(found: CorridorFindings) -> Iterator[str]:
    if near := found.within_reach:
        yield (
            f"Outside the corridor but within reach of it, {near.file} has {figure(near.depth_m, 'm', 'down')} at "
            f"{near.position.as_on_a_chart}. The corridor's edge may be as shallow."
        )
    if old := found.replaced:
        depth = figure(old.depth_m, "m", "down")
        yield f"The newer file replaces {depth} in {old.file}: {old.feature} at {old.position.as_on_a_chart}."


def with_its_article(feature: str) -> str:
    if feature.startswith(("land", "fishing stakes")):
        return feature
    return f"{'an' if feature.startswith('o') else 'a'} {feature}"

"""What one source is searched for, and what it has shown so far."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from ukc.surveys.findings import Hazard, LeastDepth, Span
from ukc.surveys.plane import Plane, Shape
from ukc.surveys.sketches import Sketch


@dataclass
class Scan:
    """Every shape is on the plane. Each dictionary is by the number of a region."""

    file: str
    plane: Plane
    corridors: int
    """The first so many regions are the corridors. Of the others, only the least depth is wanted."""
    regions: list[Shape]
    """Without what a newer source has replaced."""
    regions_for_dangers: list[Shape]
    """Without what a newer chart has replaced. A survey does not take a wreck off the chart."""
    near: Shape
    """All the regions together."""
    sketch: Sketch | None
    report: Callable[[float], None]
    """Takes the share of the file that has been read."""
    least: dict[int, LeastDepth] = field(default_factory=dict)
    within_reach: dict[int, LeastDepth] = field(default_factory=dict)
    """The least of the soundings that may vouch for ground in a corridor, inside it or not."""
    covered: list[Shape] = field(default_factory=list)
    """Where it has depths. Outside `near`, it may have more."""
    reasons: dict[int, list[str]] = field(default_factory=lambda: defaultdict(list))
    hazards: dict[int, list[Hazard]] = field(default_factory=lambda: defaultdict(list))
    catzocs: dict[int, set[str]] = field(default_factory=lambda: defaultdict(set))
    dates: dict[int, set[str]] = field(default_factory=lambda: defaultdict(set))
    overhead: dict[int, list[Span]] = field(default_factory=lambda: defaultdict(list))

    def replaced_in(self, corridor: int) -> int:
        """The last regions are the parts of the corridors in which a newer source has replaced this one."""
        return len(self.regions) - self.corridors + corridor

    def needs_dates(self, region: int) -> bool:
        return not self.corridors <= region < self.replaced_in(0)

    def least_so_far(self, region: int) -> float:
        return self.least[region].depth_m if region in self.least else math.inf

    def found(self, region: int, depth_m: float, where: Shape, feature: str) -> None:
        self.least[region] = self.depth_at(depth_m, where, feature)

    def depth_at(self, depth_m: float, where: Shape, feature: str) -> LeastDepth:
        # To a tenth of a millimetre, which takes off the noise of a 32-bit number.
        return LeastDepth(round(float(depth_m), 4) + 0.0, self.plane.position_of(where), feature, self.file)

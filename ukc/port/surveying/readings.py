"""Reads the charts and surveys along a route."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ukc.errors import InputError, Problem
from ukc.model.outlines import Frame
from ukc.port.surveying.legs import LegToSurvey
from ukc.port.surveying.splitting import parts_of, stretches_for
from ukc.quantities.tracks import Track, corridor_digest
from ukc.surveys.apart import Progress, Reader
from ukc.surveys.findings import CorridorFindings
from ukc.surveys.request import Corridor, Request


@dataclass(frozen=True)
class RouteReadings:
    """They stay true if the route is changed meanwhile, since each is filed under its own corridor."""

    by_corridor: dict[str, CorridorFindings]
    half_width: float | None
    """For the legs that had none."""
    notes: list[str]
    outline: str | None

    @property
    def files_read(self) -> set[str]:
        return {file.name for each in self.by_corridor.values() for file in each.sources}

    def along(self, track: Track, half_width: float) -> CorridorFindings | None:
        return self.by_corridor.get(corridor_digest(track, half_width))


def check_has_corridors(legs: Sequence[LegToSurvey], half_width: float | None) -> None:
    if not any(each.track for each in legs):
        fix = "Give each leg its track, or start the route from an ECDIS file, which has the waypoints."
        raise InputError(Problem("No leg of this route has a track, so it is not known where to look.", fix))
    if without := [each.name for each in legs if each.track and not (each.half_width or half_width)]:
        cause = f"{without[0]} has no half-width." if len(without) == 1 else f"{len(without)} legs have no half-width."
        raise InputError(Problem(cause, "Give one with the option 'half_width', such as 60 m."))


def read_along(
    legs: Sequence[LegToSurvey],
    others: Sequence[LegToSurvey],
    half_width: float | None,
    reader: Reader,
    request: Request,
    progress: Progress | None,
    *,
    with_parts: bool,
) -> RouteReadings:
    """`with_parts` reads the files a second time, for the parts of each leg that could be split.

    `others` are legs of other routes.
    """
    check_has_corridors(legs, half_width)
    passes = 2 if with_parts else 1

    def read(corridors: list[Corridor], frame: Frame | None, done_before: int) -> RouteReadings:
        report = progress and (lambda done, total: progress(done_before * total + done, passes * total))
        found = reader.read(replace(request, corridors=corridors, frame=frame), report)
        keys = [corridor_digest(each.track, each.half_width_m) for each in corridors]
        return RouteReadings(dict(zip(keys, found.corridors, strict=True)), half_width, found.notes, found.outline)

    whole = [Corridor(e.track, e.half_width or half_width or 0, stretches_for(e.track)) for e in legs if e.track]
    elsewhere = [Corridor(e.track, width) for e in others if e.track and (width := e.half_width or half_width)]
    frame = Frame.around([position for each in whole for position in each.track])
    readings = read([*elsewhere, *whole], frame, 0)  # where two are alike, the one with stretches is kept
    parts = [
        Corridor(track, each.half_width_m)
        for each in (whole if with_parts else ())
        if (found := readings.along(each.track, each.half_width_m)) and found.usable
        for track, _ in parts_of(each.track, found.profile)
    ]
    return replace(readings, by_corridor=read(parts, None, 1).by_corridor | readings.by_corridor) if parts else readings

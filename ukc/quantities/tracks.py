"""A track: positions on WGS 84, joined by rhumb lines."""

import hashlib
import math
import re
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import TypeAlias

from ukc.errors import BadValueError
from ukc.quantities.positions import Position, read_position

Track: TypeAlias = tuple[Position, ...]
MOST_POSITIONS = 200
FURTHEST_LATITUDE = 85.0
NARROWEST_HALF_WIDTH_M, WIDEST_HALF_WIDTH_M = 1.0, 20_000.0
_RADIUS_M, _ECCENTRICITY = 6_378_137.0, 0.0818191908426
_HOW = "Write each as a latitude and a longitude, with semicolons between them: 50.10 -5.05; 50.12 -5.04."


def read_track(given: object) -> Track:
    if isinstance(given, str):
        given = [each for each in re.split(r"[;\n]", given) if each.strip()]
    if not isinstance(given, list | tuple) or not given:
        raise BadValueError("This is not a list of positions.", _HOW)
    if len(given) > MOST_POSITIONS:
        raise BadValueError(f"This has more than the limit of {MOST_POSITIONS} positions.", "Divide the leg.")
    track = []
    for number, each in enumerate(given, 1):
        try:
            track.append(read_position(each))
        except BadValueError as error:
            raise BadValueError(f"Position {number}: {error.cause}", _HOW) from None
    if any(abs(each.latitude) > FURTHEST_LATITUDE for each in track):
        raise BadValueError(f"This goes beyond {FURTHEST_LATITUDE:g} degrees of latitude.", "Put each latitude first.")
    return tuple(track)


def write_track(track: Track) -> str:
    return "; ".join(map(str, track))


def degrees_east(start: float, end: float) -> float:
    """From one longitude to another, the short way round."""
    return (end - start + 180) % 360 - 180


def metres_in_a_degree(latitude: float) -> tuple[float, float]:
    """Of longitude, and of latitude."""
    angle, degree = math.radians(latitude), math.radians(_RADIUS_M)
    squash = 1 - (_ECCENTRICITY * math.sin(angle)) ** 2
    return degree * math.cos(angle) / math.sqrt(squash), degree * (1 - _ECCENTRICITY**2) / squash**1.5


def distance_between(start: Position, end: Position) -> float:
    """By mid-latitude sailing, which is good to a metre over the length of a port."""
    east, north = metres_in_a_degree((start.latitude + end.latitude) / 2)
    return math.hypot(east * degrees_east(start.longitude, end.longitude), north * (end.latitude - start.latitude))


def distance_off(position: Position, track: Track) -> float:
    """From the nearest place on it. Over the width of a corridor the earth is as good as flat."""
    east, north = metres_in_a_degree(position.latitude)
    points = [
        complex(east * degrees_east(position.longitude, each.longitude), north * (each.latitude - position.latitude))
        for each in track
    ]
    nearest = [*points]
    for start, end in (pair for pair in pairwise(points) if pair[0] != pair[1]):
        share = (-start / (end - start)).real
        nearest += [start + share * (end - start)] if 0 < share < 1 else []
    return min(map(abs, nearest))


def length_of(track: Track) -> float:
    return sum(distance_between(*each) for each in pairwise(track))


def on_the_rhumb_line(start: Position, end: Position, share: float) -> Position:
    def meridional_parts(latitude: float) -> float:
        return math.asinh(math.tan(math.radians(latitude)))

    latitude = start.latitude + share * (end.latitude - start.latitude)
    first, here, last = map(meridional_parts, (start.latitude, latitude, end.latitude))
    share_of_longitude = (here - first) / (last - first) if abs(last - first) > 1e-9 else share
    longitude = start.longitude + share_of_longitude * degrees_east(start.longitude, end.longitude)
    return Position(round(latitude, 7), round(degrees_east(0, longitude), 7))


def part_of(track: Track, start_m: float, end_m: float) -> Track:
    """Between two distances from its beginning."""
    runs = [0.0, *accumulate(distance_between(*each) for each in pairwise(track))]

    def position_at(run: float) -> Position:
        for (before, after), ends in zip(pairwise(runs), pairwise(track), strict=True):
            if before <= run < after:
                return on_the_rhumb_line(*ends, (run - before) / (after - before))
        return track[-1]

    between = [each for each, run in zip(track, runs, strict=True) if start_m < run < end_m]
    return (position_at(start_m), *between, position_at(end_m))


def bounds_of(positions: Sequence[Position]) -> tuple[float, float, float, float]:
    """West, south, east and north. Across the date line, a longitude may be beyond 180 degrees."""
    first = positions[0].longitude
    longitudes = [first + degrees_east(first, each.longitude) for each in positions]
    latitudes = [each.latitude for each in positions]
    return min(longitudes), min(latitudes), max(longitudes), max(latitudes)


def in_sailing_order(tracks: Sequence[Track]) -> list[Track]:
    """Each turned so that it leads on to the next, since a leg's track may be written either way."""

    def gap(position: Position, other: Track) -> float:
        return min(distance_between(position, end) for end in (other[0], other[-1]))

    turned = []
    for index, track in enumerate(tracks):
        before, after = tracks[max(index - 1, 0) : index], tracks[index + 1 : index + 2]
        as_written = sum(gap(track[0], each) for each in before) + sum(gap(track[-1], each) for each in after)
        reversed_ = sum(gap(track[-1], each) for each in before) + sum(gap(track[0], each) for each in after)
        turned.append(track[::-1] if reversed_ < as_written else track)
    return turned


def corridor_digest(track: Track, half_width_m: float) -> str:
    return hashlib.sha256(f"{write_track(track)} {half_width_m:.3f}".encode()).hexdigest()[:12]

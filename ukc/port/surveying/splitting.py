"""Where a long leg could be split, so that its one worst spot does not hold up a ship on all of it."""

import math
from collections.abc import Sequence
from itertools import pairwise

from ukc.quantities.tracks import Track, length_of, part_of, read_track, write_track

LEAST_GAIN_M = 0.5
SHORTEST_PART_M = 500.0
BEYOND_A_SHOAL_M = 200.0
"""Half the length of the longest ship. She is timed as a point, but her ends are still over the shoal."""
_SHORTEST_STRETCH_M, _MOST_STRETCHES = 100.0, 40
_MOST_ROUNDS = 2


def stretches_for(track: Track) -> int:
    length = length_of(track)
    is_long = length >= 2 * SHORTEST_PART_M
    return min(int(length / _SHORTEST_STRETCH_M), _MOST_STRETCHES) if is_long else 0


def parts_of(track: Track, profile: Sequence[float | None]) -> list[tuple[Track, float]]:
    """Each with its least depth. It is empty if nothing is to be gained."""
    depths = [each for each in profile if each is not None]
    if not depths or len(depths) < len(profile):
        return []
    step = length_of(track) / len(depths)
    edges = [0, *_cuts(depths, 0, len(depths), step, _MOST_ROUNDS), len(depths)]
    # Each part is as it will be read back from its file.
    parts = [
        (read_track(write_track(part_of(track, first * step, last * step))), min(depths[first:last]))
        for first, last in pairwise(edges)
    ]
    return parts if len(parts) > 1 else []


def _cuts(depths: list[float], first: int, last: int, step: float, rounds: int) -> list[int]:
    """The shallowest part stays whole, and the deeper water before and after it is cut off."""
    if not rounds:
        return []
    least, beyond = min(depths[first:last]), math.ceil(BEYOND_A_SHOAL_M / step)
    shallow = [index for index in range(first, last) if depths[index] < least + LEAST_GAIN_M]
    starts, ends, cuts = shallow[0] - beyond, shallow[-1] + 1 + beyond, []
    shortest = math.ceil(SHORTEST_PART_M / step)
    starts, ends = min(starts, last - shortest), max(ends, first + shortest)
    if starts - first >= shortest:
        cuts += [*_cuts(depths, first, starts, step, rounds - 1), starts]
    if last - ends >= shortest:
        cuts += [ends, *_cuts(depths, ends, last, step, rounds - 1)]
    return cuts

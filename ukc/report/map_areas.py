"""The areas of a map, traced from the cells of an outline."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ukc.engine.windows import runs
from ukc.model.outlines import Frame
from ukc.quantities.tracks import Track

Cells: TypeAlias = NDArray[np.bool_]
_COARSENESS = 4


def traced(cells: Cells, longest: int) -> str:
    """An SVG path round them, in cells. To keep within `longest` characters, they are merged, and so only grow."""
    size = 1
    while len(path := _path_round(cells, size)) > longest:
        even = np.pad(cells, [(0, each % 2) for each in cells.shape])
        cells, size = even[::2, ::2] | even[1::2, ::2] | even[::2, 1::2] | even[1::2, 1::2], 2 * size
    return path


def _path_round(cells: Cells, size: int) -> str:
    padded, steps = np.pad(cells, 1), defaultdict(list)
    # Each open side of a cell is one step, clockwise round it: the neighbour, the corner that it starts at, its way.
    sides = (
        (padded[:-2, 1:-1], (0, 0), (1, 0)),
        (padded[1:-1, 2:], (1, 0), (0, 1)),
        (padded[2:, 1:-1], (1, 1), (-1, 0)),
        (padded[1:-1, :-2], (0, 1), (0, -1)),
    )
    for neighbours, (across, down), way in sides:
        for row, column in np.argwhere(cells & ~neighbours).tolist():
            steps[column + across, row + down].append(way)
    parts = []
    for start in list(steps):
        (x, y), ways = start, []
        while steps[x, y]:
            ways.append(steps[x, y].pop())
            x, y = x + ways[-1][0], y + ways[-1][1]
        runs = [(way, size * len(list(alike))) for way, alike in groupby(ways)][:-1]
        if runs:
            moves = "".join(f"h{across * run}" if across else f"v{down * run}" for (across, down), run in runs)
            parts.append(f"M{start[0] * size} {start[1] * size}{moves}z")
    return "".join(parts)


def rows_through(cells: Cells, spacing: int, longest: int) -> str:
    """An SVG path of level lines across them, from a multiple of the spacing. It is cut off at `longest` characters."""
    lines = [
        f"M{first * spacing} {row * spacing}.5h{(last - first) * spacing + 1}"
        for row, some in enumerate(cells[::spacing, ::spacing])
        for first, last in runs(some)
    ]
    return "".join(lines[: longest // len("M480 480.5h480")])


def by_nearest_track(frame: Frame, tracks: Sequence[Track], values: Sequence[float]) -> NDArray[np.float64]:
    """For each cell, the value of the track that is nearest to it."""
    ys, xs = np.mgrid[0 : frame.rows : _COARSENESS, 0 : frame.columns : _COARSENESS] + _COARSENESS / 2
    nearest, found = np.full(xs.shape, np.inf), np.zeros(xs.shape)
    for track, value in zip(tracks, values, strict=True):
        places = [frame.place_of(each) for each in track]
        for (x0, y0), (x1, y1) in pairwise(places if len(places) > 1 else places * 2):
            along = (((xs - x0) * (x1 - x0) + (ys - y0) * (y1 - y0)) / max((x1 - x0) ** 2 + (y1 - y0) ** 2, 1e-9)).clip(
                0, 1
            )
            distances = np.hypot(xs - x0 - along * (x1 - x0), ys - y0 - along * (y1 - y0))
            found, nearest = np.where(distances < nearest, value, found), np.minimum(distances, nearest)
    return found.repeat(_COARSENESS, 0).repeat(_COARSENESS, 1)[: frame.rows, : frame.columns]

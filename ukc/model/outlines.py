"""The coast and the depths around a route, simplified for a map. No assessment reads it.

It is a grid in which each cell has the least depth found anywhere in it, so a shoal can only look larger than it is.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ukc.quantities.positions import Position
from ukc.quantities.tracks import bounds_of, degrees_east, metres_in_a_degree

Decimetres: TypeAlias = NDArray[np.int16]
LAND, DANGER, UNKNOWN = -32_000, -31_000, 32_000
"""In this order, so that the least of several values is the one to show. A danger has no known depth."""
MOST_COLUMNS = 480
_DEEPEST_DM, _HIGHEST_SHORE_DM = 500, 150
_LEAST_SURROUNDINGS_M = 400.0
_WIDEST, _TALLEST = 0.5, 0.8
"""A map's height, as a share of its width."""


class Frame(NamedTuple):
    """In degrees. The first row of cells is the northernmost."""

    west: float
    north: float
    cell_width: float
    cell_height: float
    columns: int
    rows: int

    @classmethod
    def around(cls, positions: Sequence[Position]) -> Self:
        west, south, east, north = bounds_of(positions)
        latitude, longitude = round((south + north) / 2, 4), round((west + east) / 2, 4)
        east_m, north_m = metres_in_a_degree(latitude)
        width, height = (east - west) * east_m, (north - south) * north_m
        surroundings = max(0.09 * max(width, height), _LEAST_SURROUNDINGS_M)
        width, height = width + 2 * surroundings, height + 2 * surroundings
        cell = math.ceil(max(width, height / _TALLEST) / MOST_COLUMNS)
        rows = max(math.ceil(height / cell), round(_WIDEST * MOST_COLUMNS))
        cell_width, cell_height = cell / east_m, cell / north_m
        west, north = longitude - cell_width * MOST_COLUMNS / 2, latitude + cell_height * rows / 2
        return cls(round(west, 8), round(north, 8), round(cell_width, 12), round(cell_height, 12), MOST_COLUMNS, rows)

    @property
    def middle(self) -> Position:
        return Position(self.north - self.cell_height * self.rows / 2, self.west + self.cell_width * self.columns / 2)

    @property
    def cell_m(self) -> float:
        return self.cell_height * metres_in_a_degree(self.middle.latitude)[1]

    def place_of(self, position: Position) -> tuple[float, float]:
        """In cells, from the west and from the north."""
        column = self.columns / 2 + degrees_east(self.middle.longitude, position.longitude) / self.cell_width
        return column, (self.north - position.latitude) / self.cell_height

    def holds(self, position: Position) -> bool:
        column, row = self.place_of(position)
        return 0 <= column <= self.columns and 0 <= row <= self.rows

    def blank(self) -> Decimetres:
        return np.full((self.rows, self.columns), UNKNOWN, np.int16)


def in_decimetres(depths: NDArray[np.float64]) -> Decimetres:
    """Rounded down. Ground that no tide covers is land."""
    whole = np.minimum(np.floor(depths * 10 + 1e-4), _DEEPEST_DM)
    return np.where(whole < -_HIGHEST_SHORE_DM, LAND, whole).astype(np.int16)


def least_nearby(depths: Decimetres) -> Decimetres:
    """Of each cell and its eight neighbours."""
    rows, columns = depths.shape
    padded = np.pad(depths, 1, mode="edge")
    shifted = [padded[down : down + rows, across : across + columns] for down in range(3) for across in range(3)]
    return np.asarray(np.minimum.reduce(shifted))


def replacing(newer: Decimetres, older: Decimetres) -> Decimetres:
    """At the edge of the newer depths, a cell may be only partly surveyed, so the older count too."""
    is_inside = -least_nearby(-newer) != UNKNOWN
    return np.where(is_inside, newer, np.minimum(newer, older))


@dataclass(frozen=True, eq=False)
class Outline:
    frame: Frame
    depths: Decimetres
    sources: list[str]
    """The names of the files that it was made from."""

    def over(self, older: "Outline | None", *, is_charted: bool) -> Self:
        """The older one stays where this has nothing. Only a chart can take away land or a danger."""
        if older is None or older.frame != self.frame:
            return self
        depths = replacing(self.depths, older.depths)
        if not is_charted:
            depths = np.where(older.depths <= DANGER, np.minimum(older.depths, depths), depths)
        if np.array_equal(depths, self.depths):
            return self
        return replace(self, depths=depths, sources=list(dict.fromkeys([*self.sources, *older.sources])))

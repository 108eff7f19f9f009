"""A typical hull of a given block coefficient, and how it sinks and trims in a channel, by slender-body theory.

Lengths are in ship lengths from midships, positive forward. Sinkage is positive down, and trim positive by the bow.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from ukc import Array

_STEP = 0.1
_ALL_WAVENUMBERS = np.arange(_STEP / 2, 400, _STEP)
_SPAN = 1.02
_SHORTEST_END = 0.04
_FINEST, _FULLEST, _HULLS_PER_UNIT = 0.5, 0.95, 500
"""Hulls are worked out at steps of 0.002 in Cb, and interpolated. Beyond these a trapezoid is no likeness of one."""

# A channel's response is smooth in ln k, so its value at these few stands for all 4,000, to within 0.01%.
_NODES = chebyshev.chebpts1(24)
_LOG_LEAST, _LOG_MOST = np.log(_ALL_WAVENUMBERS[[0, -1]])
_LOG_MIDDLE, _LOG_HALF_SPAN = (_LOG_MOST + _LOG_LEAST) / 2, (_LOG_MOST - _LOG_LEAST) / 2
WAVENUMBERS = np.exp(_LOG_MIDDLE + _LOG_HALF_SPAN * _NODES)


class Coefficients(NamedTuple):
    midships: Array
    trim: Array
    flotation: Array
    """The sinkage at her centre of flotation."""


class _Trapezoid(NamedTuple):
    corners: Array
    bends: Array
    """How much its slope changes at each corner."""

    def moment(self, order: int) -> float:
        return float(self.bends @ self.corners ** (order + 2)) / ((order + 1) * (order + 2))

    def transforms(self, k: Array) -> tuple[Array, Array]:
        """The Fourier transforms of the curve, and of x times the curve."""
        waves = np.exp(-1j * np.outer(k, self.corners))
        curve = -(waves @ self.bends) / k**2
        return curve, -(waves @ (self.bends * self.corners)) / k**2 - 2j * curve / k


def _trapezoid(stern: float, area: float, centroid: float) -> _Trapezoid:
    fullness, shift = area / _SPAN, (centroid - stern) / _SPAN - 0.5
    ends = 2 * (1 - fullness)
    room = max(ends - 2 * _SHORTEST_END, 0.0)
    longer_run = min(max(fullness * shift / (1 / 4 - ends / 6), -room), room)
    run, entrance = _SPAN * (ends + longer_run) / 2, _SPAN * (ends - longer_run) / 2
    corners = stern + np.array([0, run, _SPAN - entrance, _SPAN])
    return _Trapezoid(corners, np.array([1 / run, -1 / run, -1 / entrance, 1 / entrance]))


@cache
def _interpolation() -> Array:
    """From a response at WAVENUMBERS to that at all of them. Between walls it grows as 1/k, which is taken out."""
    places = (np.log(_ALL_WAVENUMBERS) - _LOG_MIDDLE) / _LOG_HALF_SPAN
    degree = _NODES.size - 1
    shares = chebyshev.chebvander(places, degree) @ np.linalg.inv(chebyshev.chebvander(_NODES, degree))
    scaled: Array = shares * np.outer(1 + 1 / _ALL_WAVENUMBERS, 1 / (1 + 1 / WAVENUMBERS))
    return scaled


@cache
def _weights(step: int) -> Array:
    """For each coefficient, what the response at each of WAVENUMBERS adds to it."""
    block_coefficient, k = step / _HULLS_PER_UNIT, _ALL_WAVENUMBERS
    buoyancy = min(max(0.29 * (block_coefficient - 0.69), -0.02), 0.035)
    sections = _trapezoid(-0.50, block_coefficient / 0.99, buoyancy)
    waterline = _trapezoid(-0.52, 0.50 + 0.49 * block_coefficient, buoyancy - 0.035)
    area = sections.transforms(k)[0] / sections.moment(0)
    force, moment = (_STEP / (2 * np.pi) * k * np.real(area * np.conj(each)) for each in waterline.transforms(k))
    a0, a1, a2 = (waterline.moment(order) for order in range(3))
    determinant = a0 * a2 - a1**2
    terms = [(a2 * force - a1 * moment) / determinant, (a0 * moment - a1 * force) / determinant, force / a0]
    weights: Array = np.array(terms) @ _interpolation()
    return weights


def _weights_of(block_coefficient: float) -> Array:
    place = min(max(block_coefficient, _FINEST), _FULLEST) * _HULLS_PER_UNIT
    finer, fuller = _weights(int(place)), _weights(int(place) + 1)
    return finer + (fuller - finer) * (place - int(place))


def coefficients(block_coefficient: Array, response: Array) -> Coefficients:
    """`response` has a row for each of WAVENUMBERS, and a column for each point or else one for them all."""
    if block_coefficient.min() == block_coefficient.max():
        return Coefficients(*_weights_of(block_coefficient[0]) @ response)
    place = np.clip(np.nan_to_num(block_coefficient), _FINEST, _FULLEST) * _HULLS_PER_UNIT
    below, response = np.floor(place), np.broadcast_to(response, (WAVENUMBERS.size, place.size))
    found = np.empty((3, place.size))
    for step in np.unique(below):
        here = below == step
        finer, fuller = (_weights(int(step) + each) @ response[:, here] for each in (0, 1))
        found[:, here] = finer + (fuller - finer) * (place[here] - step)
    return Coefficients(*found)

"""The slender-body method worked the slow way, with curves sampled along the hull and no interpolation."""

from functools import cache
from math import asin, inf, sin, sqrt

import numpy as np

G = 9.81
K = np.arange(0.05, 400, 0.1)


def _curve(stern, area, centroid):
    """Its corners, with a height of 0, 1, 1 and 0."""
    fullness, shift = area / 1.02, (centroid - stern - 0.51) / 1.02
    ends = 2 * (1 - fullness)
    run = min(max((ends + fullness * shift / (1 / 4 - ends / 6)) / 2, 0.04), ends - 0.04)
    return stern + 1.02 * np.array([0, run, 1 - (ends - run), 1])


@cache
def _hull(cb):
    lcb = min(max(0.29 * (cb - 0.69), -0.02), 0.035)
    x = np.linspace(-0.52, 0.52, 1561)
    step = x[1] - x[0]
    area = np.interp(x, _curve(-0.5, cb / 0.99, lcb), [0, 1, 1, 0])
    breadth = np.interp(x, _curve(-0.52, 0.5 + 0.49 * cb, lcb - 0.035), [0, 1, 1, 0])
    area /= area.sum() * step
    # Sampled every 1/1500 of her length, a transform at these wavenumbers is a Fourier series with few terms lost.
    transforms = np.exp(-1j * np.outer(K, x)) @ np.array([area, breadth, x * breadth]).T * step
    return transforms.T, [(x**n * breadth).sum() * step for n in range(3)]


def coefficients(cb, response=1.0):
    (area, breadth, moment), (a0, a1, a2) = _hull(cb)
    z, m = (0.1 / (2 * np.pi) * (K * response * (area * each.conj()).real).sum() for each in (breadth, moment))
    return (a2 * z - a1 * m) / (a0 * a2 - a1**2), (a0 * m - a1 * z) / (a0 * a2 - a1**2), z / a0


def estimate_and_design(L, B, T, cb, h, V, W=inf, n=0, hT=inf, offset=0):
    F = V / sqrt(G * h)
    beta, t, response, e = sqrt(1 - F**2), min(hT / h, 1), 1.0, 0
    if inf > W:
        over_banks = min(F**2 / (1 - t), 1) if t < 1 else 1
        leak = (1 - t) * sqrt(1 - over_banks) / beta
        width = W + n * t * h * (1 - over_banks * F**2 / beta**2)
        e = 2 * offset / width
        walls = (np.tanh(K * beta * width / L * (1 + side * e) / 2) for side in (1, -1))
        response = 2 / sum((p + leak) / (1 + leak * p) for p in walls)
    midships, trim, flotation = coefficients(cb, response)
    v = cb * B * T / L
    m = flotation * v * beta / h
    assert (2 * sin(asin(1 - m) / 3)) ** 1.5 > F
    u = min(root.real for root in np.roots([-(F**2) / 2, 0, 1 - m + F**2 / 2, -1]) if root.real > 1)
    s = v * (u**2 - 1) * beta**2 / (2 * m) * F**2 / beta * (midships + abs(trim) / 2)
    return s, (1 + max(0.5 * e, 2.5 * (1.2 - h / T))) * s + min(s, 0.02)

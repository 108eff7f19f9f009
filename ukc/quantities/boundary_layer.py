"""The turbulent boundary layer on a flat plate, after Hoque and Mahmud (2023), eq. 6-7.

Their eq. 6 prints a square root of the Reynolds number; their own Table 5 needs the seventh root.
"""

import numpy as np

from ukc.quantities.quantity import Value
from ukc.quantities.units import SEA_WATER_DENSITY

KINEMATIC_VISCOSITY = 1.039e-6


def _reynolds_root(distance: Value, speed: Value) -> Value:
    reynolds = speed * distance / KINEMATIC_VISCOSITY
    return np.where(reynolds == 0, np.inf, reynolds) ** (1 / 7)  # no flow, no layer


def thickness(distance: Value, speed: Value) -> Value:
    """In metres, at a distance in metres from the bow and a speed in m/s."""
    return 0.16 * distance / _reynolds_root(distance, speed)


def wall_shear_stress(distance: Value, speed: Value) -> Value:
    """In pascals."""
    return 0.014 * SEA_WATER_DENSITY * speed**2 / _reynolds_root(distance, speed)

"""The speed at which the flow past a ship chokes."""

import numpy as np

from ukc.quantities.quantity import Value
from ukc.quantities.units import GRAVITY


def critical_speed(
    depth_draught_ratio: Value,
    length_beam_ratio: Value,
    blockage: Value,
    trench_ratio: Value,
    water_depth: Value,
    channel_width: Value,
    bank_slope: Value,
) -> Value:
    open_water = 0.58 * (depth_draught_ratio * length_beam_ratio) ** 0.125
    canal = (2 * np.sin(np.arcsin(1 - blockage) / 3)) ** 1.5
    banks = bank_slope * water_depth
    hydraulic_depth = water_depth * (1 - banks / (channel_width + 2 * banks))  # section over surface width
    wave_speed = np.sqrt(GRAVITY * (water_depth - trench_ratio * (water_depth - hydraulic_depth)))
    return (open_water * (1 - trench_ratio) + canal * trench_ratio) * wave_speed

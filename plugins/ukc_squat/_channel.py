"""How a channel's banks strengthen the flow past a slender hull, at each wavenumber along it."""

import numpy as np

from ukc import Array
from ukc_squat._hull import WAVENUMBERS

_NEAREST_TO_A_BANK = 0.99
_NO_ECHO_BEYOND = 20
"""Past this kx, a bank's echo is too small to change a float."""


def beta(depth_froude: Array) -> Array:
    """The theory narrows every width by this as her speed rises."""
    return np.sqrt(1 - depth_froude**2)


def _froude_over_banks_squared(depth_froude: Array, trench_ratio: Array) -> Array:
    return np.where(trench_ratio < 1, np.minimum(depth_froude**2 / np.maximum(1 - trench_ratio, 1e-12), 1), 1)


def effective_width(
    channel_width: Array, bank_slope: Array, trench_ratio: Array, water_depth: Array, depth_froude: Array
) -> Array:
    """With as much of the sloping banks as carries the return flow."""
    if not bank_slope.any():
        return channel_width
    choked = _froude_over_banks_squared(depth_froude, trench_ratio) * depth_froude**2 / (1 - depth_froude**2)
    return channel_width + bank_slope * trench_ratio * water_depth * np.maximum(1 - choked, 0)


def response(width: Array, trench_ratio: Array, depth_froude: Array, bank_nearness: Array | None = None) -> Array:
    """A row for each of WAVENUMBERS and a column for each point; 1 in open water. `width` is in ship lengths."""
    if np.isinf(width).all():
        return np.ones((WAVENUMBERS.size, 1))
    half_width = beta(depth_froude) * width / 2
    # How freely water escapes over the banks: 1 with none, and 0 in a canal.
    leak: Array = (
        (1 - trench_ratio) * np.sqrt(1 - _froude_over_banks_squared(depth_froude, trench_ratio)) / beta(depth_froude)
    )

    if bank_nearness is None or not bank_nearness.any():
        either_side = _admittance(half_width, leak)
        return np.reciprocal(either_side, out=either_side)
    off_centre = np.minimum(bank_nearness, _NEAREST_TO_A_BANK)
    return 2 / (_admittance(half_width * (1 + off_centre), leak) + _admittance(half_width * (1 - off_centre), leak))


def _admittance(to_the_bank: Array, leak: Array) -> Array:
    """(tanh kx + leak) / (1 + leak tanh kx). A window search spends its time here, so it is worked in place."""
    admittance = np.empty((WAVENUMBERS.size, to_the_bank.size))
    reaching = np.searchsorted(WAVENUMBERS, _NO_ECHO_BEYOND / np.fmin.reduce(np.abs(to_the_bank)))
    admittance[reaching:] = 1
    rows = np.outer(WAVENUMBERS[:reaching], -2 * to_the_bank, out=admittance[:reaching])
    np.exp(rows, out=rows)
    rows *= (1 - leak) / (1 + leak)  # the bank's echo, of which the admittance is 2 / (1 + echo) - 1
    rows += 1
    np.divide(2, rows, out=rows)
    rows -= 1
    return admittance

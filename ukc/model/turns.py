"""Tells the high and low waters of a tide from the lesser turns of a double high or low water."""

import numpy as np

from ukc.quantities.quantity import Array, Mask

LONGEST_DOUBLE = 6 * 3600.0
"""Two low waters, or two high waters, that are closer than this may belong to one tide."""
_LARGEST_SHARE = 0.4
"""The hump or dip between them is less than this share of the rise or fall beside it."""


def main_turns(times: Array, heights: Array) -> Mask:
    """Of a double high or low water, only the more extreme is a main turn. A NaN height marks a gap, which stays."""
    kept = np.arange(times.size)
    while (pairs := _lesser_pairs(times[kept], heights[kept])).size:
        kept = np.delete(kept, np.concatenate((pairs, pairs + 1)))
    is_main = np.zeros(times.size, dtype=bool)
    is_main[kept] = True
    return is_main


def _lesser_pairs(times: Array, heights: Array) -> np.ndarray[tuple[int, ...], np.dtype[np.intp]]:
    """The first turn of each rise or fall that is only part of a double water."""
    if times.size < 3:
        return np.array([], dtype=np.intp)
    ranges = np.round(np.abs(np.diff(heights)), 6)
    before, after = np.append(np.nan, ranges[:-1]), np.append(ranges[1:], np.nan)
    is_close = times[2:] - times[:-2] < LONGEST_DOUBLE
    is_double = (np.append(False, is_close) & (before == before)) | (np.append(is_close, False) & (after == after))
    # Of two equal low or high waters the first is kept, so the later of two equal ranges goes.
    is_least = ~(before < ranges) & ~(after <= ranges)
    # In a hump between two equal lows the other half is as small, so the tide beside it may be one turn further off.
    further = np.append([np.nan, np.nan], ranges[:-2]), np.append(ranges[2:], [np.nan, np.nan])
    is_small = ranges < _LARGEST_SHARE * np.fmax.reduce([before, after, *further])
    return np.flatnonzero(is_double & is_least & is_small)

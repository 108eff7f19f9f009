import numpy as np

from ukc import CANAL, RESTRICTED, UNRESTRICTED, Array, Example, Limit, Metres, Ratio, Squat, formula, quantity
from ukc_squat._channel import beta, effective_width, response
from ukc_squat._hull import coefficients

_NARROWEST_CANAL_IN_BEAMS = 8
_FINE = {"lpp": "230 m", "beam": "32.2 m", "draught": "10.8 m", "block_coefficient": "0.651"}
_FINE_UNDER_WAY = {**_FINE, "water_depth": "12.956 m", "speed": "4.5 m/s"}
_FULL = {"lpp": "280 m", "beam": "45 m", "draught": "14 m", "block_coefficient": "0.8", "speed": "4 m/s"}
_TRENCH = {"channel": RESTRICTED, "channel_width": "400 m", "bank_slope": "4", "trench_height": "6 m"}
_NEAR_A_BANK = {"channel": CANAL, "channel_width": "500 m", "bank_slope": "3", "offset": "100 m"}


@quantity(symbol="offset over half the width", severe="above")
def bank_nearness(
    offset: Metres,
    channel_width: Metres,
    bank_slope: Ratio,
    trench_ratio: Ratio,
    water_depth: Metres,
    depth_froude: Ratio,
) -> Ratio:
    """Her offset over half the channel's effective width: 0 on the centre line, and 1 at a bank."""
    return 2 * offset / effective_width(channel_width, bank_slope, trench_ratio, water_depth, depth_froude)


@quantity(symbol="confinement over that of a canal 8 beams wide", severe="above")
def confinement_ratio(
    lpp: Metres,
    beam: Metres,
    block_coefficient: Ratio,
    channel_width: Metres,
    bank_slope: Ratio,
    trench_ratio: Ratio,
    water_depth: Metres,
    depth_froude: Ratio,
) -> Ratio:
    """How much she sinks on the centre line, over how much she would between walls 8 beams apart."""
    width = effective_width(channel_width, bank_slope, trench_ratio, water_depth, depth_froude)
    here = response(width / lpp, trench_ratio, depth_froude)
    between_walls = response(_NARROWEST_CANAL_IN_BEAMS * beam / lpp, np.ones_like(lpp), depth_froude)
    return coefficients(block_coefficient, here).flotation / coefficients(block_coefficient, between_walls).flotation


@quantity(symbol="F/Fcr", severe="above", inputs=[bank_nearness])
def choking_ratio(
    lpp: Metres,
    beam: Metres,
    mean_draught: Metres,
    block_coefficient: Ratio,
    channel_width: Metres,
    bank_slope: Ratio,
    trench_ratio: Ratio,
    water_depth: Metres,
    depth_froude: Ratio,
    bank_nearness: Ratio,
) -> Ratio:
    """Her depth Froude number over that at which the return flow chokes."""
    width = effective_width(channel_width, bank_slope, trench_ratio, water_depth, depth_froude)
    hull = coefficients(block_coefficient, response(width / lpp, trench_ratio, depth_froude, bank_nearness))
    bulk = block_coefficient * beam * mean_draught / lpp
    return depth_froude / _choking_froude(_blockage(hull.flotation, bulk, water_depth, depth_froude))


def _blockage(flotation: Array, bulk: Array, water_depth: Array, depth_froude: Array) -> Array:
    """That of the narrow canal in which she would sink as much. `bulk` is her volume over her length squared."""
    return np.minimum(flotation * bulk * beta(depth_froude) / water_depth, 0.99)


def _choking_froude(blockage: Array) -> Array:
    root = np.sqrt(2 * np.sin(np.arcsin(1 - blockage) / 3))
    froude: Array = root * root * root
    return froude


def _drawdown_factor(blockage: Array, depth_froude: Array) -> Array:
    """Schijf's drawdown over that of linear theory. Once the flow chokes it is held, so that it can still guard."""
    froude = np.clip(depth_froude, 1e-9, _choking_froude(blockage))
    head = 1 - blockage + froude**2 / 2
    nearness = np.minimum(np.sqrt(27 * froude**2 / (8 * head * head * head)), 1)
    return_flow = 3 * np.sin(np.arcsin(nearness) / 3) / (head * nearness)  # the cubic's smallest root above 1
    factor: Array = (return_flow**2 - 1) * (1 - froude**2) / (2 * blockage)
    return factor


@formula(
    id="slender-body",
    source="Tuck's slender-body theory (1966, 1967) with Schijf's drawdown, as ukc's guide to it extends them",
    channels=[UNRESTRICTED, RESTRICTED, CANAL],
    inputs=[bank_nearness],
    envelope=[
        Limit("block_coefficient", at_least=0.6, at_most=0.85),
        Limit("length_beam_ratio", at_least=5.5, at_most=8),
        Limit("beam_draught_ratio", at_least=2.5, at_most=3.6),
        Limit("depth_draught_ratio", at_least=1.1, at_most=2.25),
        Limit("depth_froude", at_most=0.52),
        Limit(choking_ratio, at_most=0.85),
        Limit(bank_nearness, at_most=0.75, channels=[RESTRICTED, CANAL]),
        Limit(confinement_ratio, at_most=1, channels=[RESTRICTED, CANAL]),
    ],
    notes=[
        "It gives a design value, which is a best estimate with margins, and charges it to both ends.",
        "The margins were chosen with 41 towing-tank measurements in view, so those are no independent proof. "
        "They are of container ships with Cb near 0.65 and one tanker, in canals about 9 beams wide or more. "
        "None was in a trench, and none at full scale.",
        "It takes a typical hull of her block coefficient, on even keel.",
    ],
    examples=[
        Example(given, squat=squat, within="0.0015 m", source="a separate calculation")
        for given, squat in (
            (_FINE_UNDER_WAY, "0.3579 m"),
            ({**_FINE_UNDER_WAY, "channel": CANAL, "channel_width": "368.7 m"}, "0.4231 m"),
            ({**_FULL, **_TRENCH, "water_depth": "16.1 m"}, "0.6328 m"),
            ({**_FULL, **_NEAR_A_BANK, "water_depth": "18 m"}, "0.6240 m"),
        )
    ],
)
def slender_body(
    lpp: Metres,
    beam: Metres,
    mean_draught: Metres,
    block_coefficient: Ratio,
    channel_width: Metres,
    bank_slope: Ratio,
    trench_ratio: Ratio,
    water_depth: Metres,
    depth_froude: Ratio,
    bank_nearness: Ratio,
) -> Squat:
    """Squat from the shapes of the hull and the channel, on or off the centre line."""
    width = effective_width(channel_width, bank_slope, trench_ratio, water_depth, depth_froude)
    hull = coefficients(block_coefficient, response(width / lpp, trench_ratio, depth_froude, bank_nearness))
    bulk = block_coefficient * beam * mean_draught / lpp
    drawdown = _drawdown_factor(_blockage(hull.flotation, bulk, water_depth, depth_froude), depth_froude)
    estimate = bulk * drawdown * depth_froude**2 / beta(depth_froude) * (hull.midships + np.abs(hull.trim) / 2)
    margin = np.maximum(0.5 * bank_nearness, 2.5 * (1.2 - water_depth / mean_draught))
    design = (1 + margin) * estimate + np.minimum(estimate, 0.02)
    return Squat(bow=design, stern=design)

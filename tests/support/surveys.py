"""Ways to read the answer of `ukc survey`."""

import math

import pytest

from support.places import HERE

CORRIDOR_AREA = 400 * 80 + math.pi * 40**2
REASONS = ("no data", "land or a structure", "hazard of unknown depth", "unsurveyed", "datum")
DOWN = "--unit m --positive down --datum LAT"


def verdict(answer):
    """The least depth to a centimetre, and then the kind of each reason against using it."""
    depth, reasons = answer["least_depth_m"], " ".join(answer["reasons"]).lower()
    kinds = [kind for kind in REASONS if kind in reasons]
    assert answer["usable"] == (not kinds), answer["reasons"]
    return None if depth is None else round(depth, 2), *kinds


def is_at(answer, east, north, within=0.5, origin=HERE):
    return origin.metres(answer["position"]) == pytest.approx((east, north), abs=within)


def notes(answer):
    return " ".join(answer["notes"])

"""Envelopes and formulas' values at several points at once, as on a tide, where a limit is crossed on the way."""

import numpy as np
import pytest

from ukc import CANAL, UNRESTRICTED, Limit, Metres, Squat, formula
from ukc.engine.squat import Prediction, SquatField
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Values

NAN = np.nan
PATCHY = np.ma.array([0.5, 9, NAN], mask=[False, True, True])
DEPTH = Limit("water_depth", at_least=10, at_most=12)  # shallower is its severe side
SPEED = Limit("speed", at_least=2, at_most=4)  # faster is its severe side
LENGTH = Limit("loa", at_least=100, at_most=200)  # it has none


def giving(squat, *envelope, channel=CANAL):
    @formula(id="mine", source="A test", channels=[channel], envelope=envelope)
    def mine(water_depth: Metres) -> Squat:
        return squat

    return mine


def field_of(*formulas, depth=11, speed=3, loa=150):
    given = {q.WATER_DEPTH: depth, q.SPEED: speed, q.LOA: loa}
    given = {key: np.array(value, dtype=float) if np.ndim(value) else value for key, value in given.items()}
    size = max(map(np.size, given.values()))
    return SquatField([Prediction(each, Values(given), CANAL, size) for each in formulas], size)


def standing(*envelope, channel=CANAL, **points):
    """A letter for each point: the formula Governs, counts on its Severe side, is left out (-), or is in doubt (?)."""
    field = field_of(giving(Squat(bow=1), *envelope, channel=channel), **points)
    doubted = field.unusable[0][1] if field.unusable else False
    return "".join(np.select([doubted, field.governing == 1, field.severest == 1], ["?", "G", "S"], "-"))


@pytest.mark.parametrize(
    ("points", "letters"),
    [
        ({"depth": [9.99, 10, 11, 12, 12.01]}, "SGGG-"),
        ({"speed": [1.99, 2, 3, 4, 4.01]}, "-GGGS"),
        ({"loa": [99, 100, 200, 201]}, "-GG-"),
        ({"depth": [10 - 1e-7, 10 - 1e-10, 12 + 1e-10, 12 + 1e-7]}, "SGG-"),
        ({"depth": [9, 11]}, "SG"),
        ({"depth": [11, 13]}, "G-"),
        ({"depth": [8, 9]}, "SS"),
        ({"depth": [13, 14]}, "--"),
        ({"speed": [5, 6]}, "SS"),
        ({"speed": [0.5, 1]}, "--"),
        ({"depth": [9, 13, 9, 11, 11], "speed": [5, 5, 1, 3, 1]}, "S--G-"),
        ({"depth": [9, 13], "speed": [3, 3], "loa": [150, 250]}, "S-"),
        ({"depth": [13, 11, 11], "loa": [150, 150, 250]}, "-G-"),
        ({"depth": 9, "speed": [1, 3]}, "-S"),
        ({"depth": 13, "speed": [3, 5]}, "--"),
        ({"loa": [150, NAN]}, "G?"),
        ({"loa": NAN, "depth": [9, 11, 13]}, "??-"),
    ],
)
def test_a_formula_governs_inside_its_limits_and_still_counts_on_their_severe_side(points, letters):
    assert standing(DEPTH, SPEED, LENGTH, **points) == letters


def test_a_point_at_the_very_end_of_the_tolerance_still_counts():
    for points in ({"depth": [10 - 1e-9, 12 + 1e-9, 13]}, {"speed": [2 - 1e-9, 4 + 1e-9, 1]}):
        assert standing(DEPTH, SPEED, **points) == "GG-"
    assert standing(SPEED, speed=[1, 2 - 1e-9]) == standing(DEPTH, depth=[13, 12 + 1e-9]) == "-G"


def test_formulas_and_limits_hold_only_in_their_own_channels():
    assert standing(channel=UNRESTRICTED, depth=[11, 12]) == "--"
    elsewhere = Limit("loa", at_most=100, channels=[UNRESTRICTED])
    assert standing(elsewhere) == standing(elsewhere, loa=NAN) == "G"


@pytest.mark.parametrize(
    ("squat", "metres"),
    [
        (Squat(bow=[0.2, 0.5, 0], stern=[0.4, 0.1, 0]), [0.4, 0.5, 0]),
        (Squat(bow=0.2, mean=[0.3, 0, 0], maximum=[0, 0.6, 0]), [0.3, 0.6, 0.2]),
        (Squat(bow=[-0.001, NAN, np.inf], stern=0.3), [NAN] * 3),
        (Squat(bow=PATCHY, maximum=0.3), [0.5, 0.3, 0.3]),
        (Squat(bow=[0.1, 0.7, -1], mean=0.1, stern=PATCHY, maximum=0.3), [0.5, 0.7, NAN]),
        (Squat(bow=PATCHY, stern=0.3), [0.5, NAN, NAN]),
        (Squat(bow=0.3, maximum=PATCHY), [0.5, NAN, NAN]),
        (Squat(bow=type("Feet", (float,), {"units": "ft"})(0.5)), [NAN] * 3),
        (Squat(bow=np.full(3, 0.5 + 1j)), [NAN] * 3),
        (type("Alike", (), {"bow": 0.5, "stern": 0, "mean": 0, "maximum": 0, "note": ""})(), [NAN] * 3),
        (Squat(), [NAN] * 3),
    ],
)
def test_the_deepest_place_counts_and_anything_but_plain_metres_is_a_doubt(squat, metres):
    field = field_of(giving(squat), depth=[10, 11, 12])
    np.testing.assert_array_equal(field.governing, metres)
    assert [list(where) for _, where in field.unusable] == [list(np.isnan(metres))] * bool(np.isnan(metres).any())


def test_the_largest_prediction_governs_at_each_point_whatever_the_order():
    formulas = [
        giving(Squat(bow=9), channel=UNRESTRICTED),
        giving(Squat(bow=0.9), DEPTH),
        giving(Squat(bow=[0.1, 0.2, 0.3, 1.2])),
        giving(Squat(bow=1.1), Limit("speed", at_most=2)),
    ]
    for order in (formulas, formulas[::-1]):
        field = field_of(*order, depth=[9, 11, 13, 11])
        assert (list(field.governing), list(field.severest)) == ([0.1, 0.9, 0.3, 1.2], [1.1, 1.1, 1.1, 1.2])
        assert [field.largest(point).formula for point in (0, 1)] == [formulas[2], formulas[1]]
        assert field.largest(0, severe_too=True).formula is formulas[3]


def test_a_formula_is_not_run_without_an_input_that_it_needs():
    @formula(id="needs", source="A test", channels=[CANAL])
    def needs(loa: Metres) -> Squat:
        return Squat(bow=0.1)  # it would not notice

    @formula(id="copes", source="A test", channels=[CANAL])
    def copes(loa: Metres | None = None) -> Squat:
        return Squat(bow=0.9 if loa is None else 0.1)

    assert field_of(needs, loa=NAN).unusable and not field_of(needs).unusable
    assert [field_of(copes, loa=loa).governing[0] for loa in (NAN, 150)] == [0.9, 0.1]
    assert field_of(copes, loa=[NAN, 150]).governing[1] == 0.1

"""What counts in an S-57 chart."""

import pytest
from shapely import LineString, Point, Polygon, box

from support import EXAMPLE_PORT
from support.places import HERE, Origin
from support.s57 import LAT, LOCAL_DATUM, MLLW, ZONES, Cell, feature, soundings, water
from support.surveys import CORRIDOR_AREA, is_at, verdict


def across(east):
    return LineString([(east, -100), (east, 100)])


def test_a_depth_area_gives_the_shallow_end_of_its_range_and_a_buoy_is_no_obstacle(survey):
    outside = [
        feature("LNDARE", (-300, 41, 300, 90)),
        feature("WRECKS", (0, -41)),
        feature("UNSARE", (241, -9, 260, 9)),
    ]
    answer = survey(Cell([*water(20), feature("BOYLAT", (0, 0)), *outside]).path)
    assert verdict(answer) == (20,)
    assert answer["feature"].endswith("(DEPARE)")
    assert answer["file"].endswith("ZZ5TEST1.000")
    assert (answer["datum"], answer["catzoc"], answer["surveyed"]) == ("LAT", "A1", "2025-03-01")
    assert (answer["no_data_share"], answer["overhead"]) == (0, [])


def test_a_dredged_area_counts_as_water_and_its_shoal_is_placed_inside_the_corridor(survey):
    cut = box(100, 30, 400, 400)
    around = feature("DEPARE", box(-500, -500, 500, 500) - cut, DRVAL1=20)
    answer = survey(Cell([*water()[:2], around, feature("DRGARE", cut, DRVAL1=12.4)]).path)
    assert verdict(answer) == (12.4,)
    assert answer["feature"].endswith("(DRGARE)")
    place = Point(HERE.metres(answer["position"]))
    assert place.distance(cut) < 0.2 and place.distance(LineString([(-200, 0), (200, 0)])) < 40.2


def test_of_a_multipoint_only_the_soundings_inside_count_and_a_drying_height_is_usable(survey):
    answer = survey(Cell([*water(), soundings((0, 300, -3), (-50, 0, 15), (120, -30, -1.2), (0, 41, -2))]).path)
    assert verdict(answer) == (-1.2,)
    assert is_at(answer, 120, -30)


@pytest.mark.parametrize(
    ("kind", "shape", "depth"),
    [("WRECKS", (50, 39), 5.5), ("OBSTRN", (0, 35, 90, 90), 7.25), ("UWTROC", (-10, -20), 0)],
)
def test_a_hazard_with_a_sounding_sets_the_depth(survey, kind, shape, depth):
    answer = survey(Cell([*water(), feature(kind, shape, VALSOU=depth)]).path)
    assert verdict(answer) == (depth,)
    assert answer["feature"].endswith(f"({kind})")


@pytest.mark.parametrize(
    "hazard",
    [feature("WRECKS", (50, 39)), feature("OBSTRN", across(0), VALSOU=None), feature("UWTROC", (0, 0), WATLEV=3)],
    ids=lambda hazard: hazard.kind,
)
def test_a_hazard_with_no_sounding_makes_the_corridor_unusable(survey, hazard):
    sounded = feature(hazard.kind, (-100, 0), VALSOU=18)
    assert verdict(survey(Cell([*water(), sounded, hazard]).path)) == (18, "hazard of unknown depth")


@pytest.mark.parametrize(
    ("kind", "shape"),
    [
        ("LNDARE", (0, 39, 90, 90)),
        ("PONTON", across(0)),
        ("PILPNT", (0, 0)),
        ("SLCONS", across(239)),
        ("MORFAC", (0, -39)),
        ("PYLONS", (0, 0, 5, 5)),
        ("HULKES", (0, 0, 50, 9)),
    ],
)
def test_land_or_a_structure_makes_the_corridor_unusable(survey, kind, shape):
    assert verdict(survey(Cell([*water(), feature(kind, shape)]).path)) == (20, "land or a structure")


def test_an_unsurveyed_area_makes_the_corridor_unusable(survey):
    assert "unsurveyed" in verdict(survey(Cell([*water(), feature("UNSARE", (0, 39, 90, 90))]).path))


def test_a_hole_in_the_depth_areas_is_no_data_though_the_cell_covers_it(survey):
    holed = feature("DEPARE", box(-500, -500, 500, 500) - box(0, -100, 100, 100), DRVAL1=20)
    answer = survey(Cell([*water()[:2], holed]).path)
    assert verdict(answer) == (20, "no data")
    assert answer["no_data_share"] == pytest.approx(100 * 80 / CORRIDOR_AREA, abs=0.003)


def test_a_depth_area_of_unknown_depth_is_never_deep(survey):
    unknown = feature("DRGARE", (0, -500, 500, 500), DRVAL1=None)
    assert not survey(Cell([*water(20, (-500, -500, 0, 500)), unknown]).path)["usable"]


def test_a_corridor_off_the_chart_has_no_depth(survey):
    answer = survey(Cell(water(20, (1000, 1000, 2000, 2000))).path)
    assert verdict(answer) == (None, "no data")
    assert answer["no_data_share"] == 1


@pytest.mark.parametrize(("datum", "expected"), [(LOCAL_DATUM, (20, "datum")), (LAT, (20,))])
def test_an_area_on_another_sounding_datum_is_not_usable(survey, datum, expected):
    elsewhere = feature("M_SDAT", (0, 100, 90, 200), VERDAT=MLLW)
    cell = Cell([*water(), feature("M_SDAT", (0, 0, 90, 90), VERDAT=datum), elsewhere])
    assert verdict(survey(cell.path, options=f"--port '{EXAMPLE_PORT / 'port.yaml'}'")) == expected


def test_a_chart_that_is_not_on_the_ports_datum_is_not_usable(survey):
    answer = survey(Cell(water(), datum=MLLW).path, options=f"--port '{EXAMPLE_PORT / 'port.yaml'}'")
    assert verdict(answer) == (20, "datum")
    assert answer["datum"] == "MLLW"


def test_the_worst_catzoc_and_the_oldest_survey_in_the_corridor_are_reported(survey):
    qualities = [
        feature("M_QUAL", (-500, -500, -100, 100), CATZOC=ZONES["A1"], SUREND="20190704"),
        feature("M_QUAL", (-100, -500, 100, 100), CATZOC=ZONES["C"], SUREND="20240101"),
        feature("M_QUAL", (100, -500, 500, 100), CATZOC=ZONES["A2"], SUREND="20250101"),
        feature("M_QUAL", (-500, 100, 500, 500), CATZOC=ZONES["D"], SUREND="19300101"),
    ]
    coverage, _, depths = water()
    answer = survey(Cell([coverage, depths, *qualities]).path)
    assert (answer["catzoc"], answer["surveyed"]) == ("C", "2019-07-04")


def test_bridges_and_cables_are_reported_and_an_opening_bridge_as_closed(survey):
    overhead = [
        feature("BRIDGE", (-150, -100, -140, 100), OBJNAM="High Bridge", VERCLR=41.1),
        feature("BRIDGE", across(-50), OBJNAM="Lifting Bridge", CATBRG=4, VERCCL=7.5, VERCOP=45),
        feature("CBLOHD", across(50), OBJNAM="Power line", VERCLR=33, VERCSA=30),
        feature("CBLOHD", across(150), OBJNAM="Old wire"),
        feature("BRIDGE", across(300), OBJNAM="Further Bridge", VERCLR=3),
    ]
    answer = survey(Cell([*water(), *overhead]).path)
    assert verdict(answer) == (20,)
    found = {each["name"]: each for each in answer["overhead"]}
    clearances = {name: each["clearance_m"] for name, each in found.items()}
    assert clearances == {"High Bridge": 41.1, "Lifting Bridge": 7.5, "Power line": 30, "Old wire": None}
    assert HERE.metres(found["Lifting Bridge"]["position"])[0] == pytest.approx(-50, abs=0.5)
    assert found["High Bridge"]["above"]


def test_the_corridor_has_round_ends_and_joins(survey):
    in_square_corners = soundings((-230, 30, 1), (30, -30, 2), (-30, 230, 3))
    answer = survey(
        Cell([*water(), in_square_corners, soundings((28, -28, 9))]).path, track=[(-200, 0), (0, 0), (0, 200)]
    )
    assert verdict(answer) == (9,)


def test_the_half_width_is_in_true_metres_at_a_high_latitude(survey):
    north = Origin(79, 12)
    cell = Cell([*water(), soundings((39.5, 0, 9), (-40.5, 0, 2), (0, 240.5, 3))], origin=north)
    answer = survey(cell.path, track=[(0, -200), (0, 200)], origin=north)
    assert verdict(answer) == (9,)
    assert is_at(answer, 39.5, 0, origin=north)


def test_a_corridor_crosses_180_degrees_from_one_cell_to_the_next(survey):
    east, west = Origin(-17, 180), Origin(-17, -180)
    first = Cell(water(20, (-500, -500, 0, 500)), "ZZ5WEST1", origin=east)
    second = Cell([*water(18, (0, -500, 500, 500)), soundings((100, 10, 9), (100, 50, 2))], "ZZ5EAST1", origin=west)
    answer = survey(first.path, second.path, origin=east)
    assert verdict(answer) == (9,)
    assert is_at(answer, 100, 10, origin=east) and -180 < answer["position"]["longitude"] < -179


def test_there_is_no_false_gap_between_cells_whose_common_edge_has_different_nodes(survey):
    """A parallel is curved on the ground: over these 20 km it is 9 m from its chord."""
    south = Polygon([(-10_000, -500), (-10_000, 0), (-70, 0), (13, 0), (10_000, 0), (10_000, -500)])
    Cell([feature("M_COVR", south, CATCOV=1), feature("DEPARE", south, DRVAL1=20)], "ZZ5SOUTH", "charts")
    Cell(water(17, (-10_000, 0, 10_000, 500)), "ZZ5NORTH", "charts")
    answer = survey("charts")
    assert verdict(answer) == (17,)
    assert answer["no_data_share"] == 0 and answer["file"].endswith("ZZ5NORTH.000")


def test_a_real_gap_of_a_metre_between_cells_is_no_data(survey):
    Cell(water(20, (-500, -500, 0, 500)), "ZZ5WEST1", "charts")
    Cell(water(20, (1, -500, 500, 500)), "ZZ5EAST1", "charts")
    assert verdict(survey("charts")) == (20, "no data")

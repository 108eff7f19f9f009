import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from hypothesis import given, settings, strategies as st
from hypothesis.extra.numpy import arrays

from support import EXAMPLE_PORT, transit
from support.places import HERE
from support.surveyed_ports import write_call, write_port
from ukc.api.plans import assessed, load_transit
from ukc.model.outlines import LAND, UNKNOWN, Frame, Outline
from ukc.quantities.tracks import read_track
from ukc.report.map_areas import traced
from ukc.report.maps import MappedLeg, Mark, Pen, route_map
from ukc.report.passage_map import map_block


def cells_inside(path, shape):
    """By the even-odd rule, worked out apart from the code that traced it."""
    rows, columns = np.indices(shape) + 0.5
    inside = np.zeros(shape, bool)
    for x, y, moves in re.findall(r"M(\d+) (\d+)([^z]*)z", path):
        points = [(int(x), int(y))]
        for way, run in re.findall(r"([hv])(-?\d+)", moves):
            points.append((points[-1][0] + int(run) * (way == "h"), points[-1][1] + int(run) * (way == "v")))
        inside ^= shapely.contains_xy(shapely.make_valid(shapely.Polygon(points)), columns, rows)
    return inside


@settings(max_examples=60, derandomize=True, deadline=None)
@given(arrays(bool, (9, 13)), st.sampled_from([30, 120, 10_000]))
def test_a_traced_area_has_every_cell_however_short_it_must_be(cells, longest):
    path = traced(cells, longest)
    inside = cells_inside(path, cells.shape)
    assert len(path) <= longest and inside[cells].all()
    assert longest < 10_000 or (inside == cells).all()


def shown(draught="9.0 m", depths=None, **port):
    found = assessed(load_transit(write_call(draught), port=write_port(**port)))
    frame = Frame.around([position for leg in found.transit.legs for position in leg.track])
    outline = depths and Outline(
        frame, np.tile(np.resize(np.array(depths, np.int16), frame.columns), (frame.rows, 1)), ["bed.tif"]
    )
    return map_block(found.transit.changed(outline=outline), found.assessment)


def texts_in(drawing):
    return [each.text for each in ElementTree.fromstring(drawing).iter("{http://www.w3.org/2000/svg}text")]


def test_a_map_has_each_margin_a_scale_north_and_its_warning():
    # 10 m and 1 m of water, less 9.7 m, is 0.3 m over the rule.
    words = texts_in(
        shown("9.7 m", inner=", overhead: {name: 'A <b> & Co', clearance: 60 m, reference_level: 4 m}").drawing
    )
    assert {"1: +0.30 m", "N", "NOT FOR NAVIGATION", "0.2 NM", "passes by less than 0.50 m"} <= {*words}
    assert "A <b> & Co, somewhere on leg 2" in words and "too shallow for her" not in words


@pytest.mark.parametrize(("draught", "hatched"), [("9.0 m", [80, 89]), ("9.5 m", [80, 89, 90]), ("7.9 m", [])])
def test_water_is_hatched_where_this_ship_would_break_the_rule(draught, hatched):
    """She needs her draught and the rule's 1 m, less 1 m of water."""
    depths = np.repeat([80, 89, 90, 120], 120).tolist()
    path = re.search(r'H0z([^"]*)"[^>]*evenodd', shown(draught, depths).drawing)[1]
    assert sorted({*np.array(depths)[cells_inside(path, (1, 480))[0]].tolist()}) == hatched


def test_verdicts_differ_in_more_than_colour():
    def pattern(block, meaning):
        parts = list(ElementTree.fromstring(block.drawing))
        line = parts[[each.text for each in parts].index(meaning) + 1]
        return line.get("stroke-width"), line.get("stroke-dasharray")

    no_rule_there = {"rules": "  - {id: tugs, quantity: tugs, at_least: 1}"}
    patterns = {
        pattern(shown("9.0 m"), "passes by 0.50 m or more"),
        pattern(shown("9.7 m"), "passes by less than 0.50 m"),
        pattern(shown("10.4 m"), "refused"),
        pattern(shown(**no_rule_there), "referred"),
    }
    assert len(patterns) == 4


def test_the_busiest_map_adds_less_than_100_kb():
    random = np.random.default_rng(3)
    tracks = [read_track(HERE.along(*random.uniform(-9000, 9000, (20, 2)).tolist())) for _ in range(500)]
    frame = Frame.around([position for each in tracks for position in each])
    outline = Outline(
        frame, random.choice(np.array([LAND, 50, 150, UNKNOWN], np.int16), (frame.rows, frame.columns)), []
    )
    legs = [
        MappedLeg(each[:2], f"{number}: +1.00 m", Pen("passes", "#000", 2), 10) for number, each in enumerate(tracks)
    ]
    marks = [Mark(each[0], "A bridge with a long name", is_overhead=True) for each in tracks]
    legs[:20] = [replace(leg, track=track) for leg, track in zip(legs[:20], tracks, strict=False)]
    assert len(route_map(legs, marks, outline, shallow="shallow", shoal="shoal").encode()) < 99_000


def test_a_port_with_no_positions_gets_no_map():
    found = assessed(transit())
    assert map_block(found.transit, found.assessment).drawing == ""
    found = assessed(EXAMPLE_PORT / "transit.yaml")
    assert "Narrows Bridge" in texts_in(map_block(found.transit, found.assessment).drawing)

"""What a file of soundings says of each corridor."""

import numpy as np
import pyproj
import shapely
from numpy.typing import NDArray

from ukc.errors import bad_input, quoted
from ukc.surveys.fill_values import check_no_fill_value, is_the_fill_value
from ukc.surveys.findings import LeastDepth
from ukc.surveys.plane import Numbers, Plane, Shape
from ukc.surveys.projections import WGS_84, Projection, heights_of, read_crs
from ukc.surveys.request import UP, Stated
from ukc.surveys.scans import Scan
from ukc.surveys.soundings.reach import Reach
from ukc.surveys.soundings.systems import check_the_titles_agree, is_far_from_wgs_84, system_in, vertical_datums_in
from ukc.surveys.soundings.text import batches_in, read_layout
from ukc.surveys.sources import File, Source

_MOST_LISTED = 10


class Soundings(Source):
    def __init__(self, file: File, stated: Stated) -> None:
        super().__init__(file, stated)
        given = read_crs(stated.crs, file.label) if stated.crs else None
        self._layout = layout = read_layout(file, prefers_a_grid=bool(given and given.is_projected))
        said = layout.said
        crs, options = self._system(given)
        self._crs, self._is_assumed = crs or read_crs(WGS_84), crs is None
        heights = heights_of(self._crs)
        own = {"unit": said.unit or heights.unit, "positive": said.positive or heights.positive, "reach": None}
        settled = self.settled(**own, **dict.fromkeys(options))
        self._check_its_system()
        self._metres_down, self._reach_m = settled["unit"] * (-1 if settled["positive"] == UP else 1), settled["reach"]
        self.take_datum(said.datum or heights.datum)
        said.settle(settled["unit"], settled["positive"])
        said.datum = said.datum or stated.datum

    def _system(self, given: pyproj.CRS | None) -> tuple[pyproj.CRS | None, list[str]]:
        """None if nobody has said. With it come the options that it needs."""
        layout = self._layout
        in_degrees = layout.is_in_degrees or bool(not layout.has_headings and given and given.is_geographic)
        if own := system_in(sorted(layout.said.on_positions), in_degrees=in_degrees):
            return self.settled_crs(own.to_wkt()), []
        if not layout.is_in_degrees or (given and given.is_geographic):
            return given, ["crs"]
        if given and is_far_from_wgs_84(given):
            cause = f"Its positions are a latitude and a longitude, but the grid {quoted(given.name)} was given."
            fix = "Say which datum they are on: give its code with the option 'crs', or in a title, as in EPSG:4326."
            raise bad_input(cause, fix, self.file.label)
        if given:
            self.options_contradicted["crs"] = "latitude and longitude"
        return None, []

    def _check_its_system(self) -> None:
        titles = sorted(self._layout.said.on_positions)
        self._layout.said.take("datum", vertical_datums_in(titles))
        check_the_titles_agree(titles, self._crs, self.file.label, is_assumed=self._is_assumed)

    def locate(self, plane: Plane) -> None:
        self._projection = Projection(self._crs, plane, self.file.label)
        self.position_doubt_m, self.system = self._projection.doubt_m, self._projection.name

    def scan(self, scan: Scan) -> None:
        within_reach = shapely.buffer(scan.near, self._reach_m)
        wanted = shapely.union(within_reach, scan.sketch.area) if scan.sketch else within_reach
        own_area, reach, has_any_near = self._projection.from_plane(wanted), Reach(self._reach_m), False
        reached = [shapely.buffer(each, self._reach_m) for each in scan.regions[: scan.corridors]]
        shapely.prepare([within_reach, scan.near, *scan.regions, *reached])
        for batch in batches_in(self.file, self._layout, lambda share: scan.report(0.8 * share)):
            east, north, written = batch[:, ~is_the_fill_value(batch[2], self.stated.nodata)]
            depths = written * self._metres_down
            check_no_fill_value(written, depths, self.file.label)
            self._check_degrees(east, north)
            is_wanted = np.ones(east.shape, bool) if self._crs.is_geographic else _within_bounds(own_area, east, north)
            xs, ys = self._projection.points_to_plane(east[is_wanted], north[is_wanted])
            depths, is_near = depths[is_wanted], shapely.intersects_xy(within_reach, xs, ys)
            has_any_near |= bool(is_near.any())
            reach.add(xs[is_near], ys[is_near])
            for regions, found in ((scan.regions, scan.least), (reached, scan.within_reach)):
                _find_least(scan, regions, found, xs[is_near], ys[is_near], depths[is_near])
            if scan.sketch:
                scan.sketch.draw_boxes(xs[None], ys[None], depths)
        scan.covered += reach.ground(scan.near, lambda: scan.report(0.9))
        if scan.sketch:
            scan.sketch.spread(self._reach_m)
        self._check_its_system()
        if self._layout.said.datum != self.stated.datum:  # a remark far down the file may have named it
            self.take_datum(self._layout.said.datum)
        self._add_notes(has_any_near)

    def _check_degrees(self, east: Numbers, north: Numbers) -> None:
        if self._crs.is_geographic and ((np.abs(east) > 360).any() or (np.abs(north) > 90).any()):
            fix = "Check the option 'crs'. If the latitude comes first, head the columns: Latitude, Longitude, Depth."
            raise bad_input("These positions are not a longitude and a latitude in degrees.", fix, self.file.label)

    def _add_notes(self, has_any_near: bool) -> None:
        name, layout = self.file.name, self._layout
        self.notes.append(
            f"{name} was read as {self.system}. It must have every sounding, or be thinned to the shoals. A file that "
            "was thinned in another way can lack a shoal by metres, and ukc cannot tell."
        )
        if not has_any_near:
            self.notes.append(f"No sounding in {name} is near the track. Check its system, and that east comes first.")
        passed_over = layout.passed_over[:_MOST_LISTED]
        if more := len(layout.passed_over[_MOST_LISTED:]) + layout.remarks:
            passed_over.append(f"{more:,} lines of remarks")
        if passed_over:
            self.notes.append(f"Passed over in {name}: {'; '.join(passed_over)}.")


def _within_bounds(shape: Shape, xs: Numbers, ys: Numbers) -> NDArray[np.bool_]:
    west, south, east, north = shape.bounds
    return np.asarray((xs >= west) & (xs <= east) & (ys >= south) & (ys <= north))


def _find_least(
    scan: Scan, regions: list[Shape], found: dict[int, LeastDepth], xs: Numbers, ys: Numbers, depths: Numbers
) -> None:
    for number, region in enumerate(regions):
        so_far = found[number].depth_m if number in found else np.inf
        lesser = ((depths < so_far) & _within_bounds(region, xs, ys)).nonzero()[0]
        if (inside := lesser[shapely.intersects_xy(region, xs[lesser], ys[lesser])]).size:
            least = inside[depths[inside].argmin()]
            found[number] = scan.depth_at(depths[least], shapely.Point(xs[least], ys[least]), "sounding")

"""The coordinate system of a list of soundings, from its titles or from the user."""

from collections.abc import Iterator
from contextlib import suppress

import pyproj

from ukc.errors import InputError, bad_input, quoted
from ukc.surveys.datums import datum_named
from ukc.surveys.projections import heights_of
from ukc.surveys.system_names import CODE, NEAR_WGS_84, datums_named_in, far_datums_in

_GIVE_IT = "Give the EPSG code of these positions with the option 'crs'. If that title is wrong, correct it."


def system_in(titles: list[str], *, in_degrees: bool) -> pyproj.CRS | None:
    """The one that they name by its EPSG code, if there is just one."""
    named = set(_by_their_codes(titles, in_degrees=in_degrees))
    return named.pop() if len(named) == 1 else None


def vertical_datums_in(titles: list[str]) -> list[str]:
    """Those that they name by an EPSG code."""
    names = [heights_of(each).datum for each in _all_named(titles) if each.is_vertical]
    return [datum_named(each) or each for each in names if each]


def _all_named(titles: list[str]) -> Iterator[pyproj.CRS]:
    for code in (code for title in titles for codes in CODE.findall(title) for code in codes.split("+")):
        with suppress(pyproj.exceptions.CRSError):  # it may be the code of a unit, or of a transformation
            yield pyproj.CRS.from_epsg(int(code))


def _by_their_codes(titles: list[str], *, in_degrees: bool) -> Iterator[pyproj.CRS]:
    """The latitude and longitude beside a grid are on the grid's datum."""
    for crs in _all_named(titles):
        if crs.is_geographic if in_degrees else crs.is_projected:
            yield crs
        elif in_degrees and crs.is_projected and crs.geodetic_crs:
            yield crs.geodetic_crs


def check_the_titles_agree(titles: list[str], crs: pyproj.CRS, file: str, *, is_assumed: bool) -> None:
    """`is_assumed` is true where neither the file nor the user has given this system."""

    def conflict(title: str) -> InputError:
        cause = f"This file says {quoted(title)}, but its positions would be read as {quoted(crs.name)}."
        return bad_input(cause, _GIVE_IT, file)

    named = [each.to_2d() for each in _by_their_codes(titles, in_degrees=crs.is_geographic)]
    if named and (is_assumed or not any(each.equals(crs.to_2d(), ignore_axis_order=True) for each in named)):
        raise conflict(next(each for each in titles if CODE.search(each)))
    if named:
        return
    for title in titles:
        # As in "Converted from ED50 to WGS84", where only the user can say which of the two it is on.
        is_one_of_two = NEAR_WGS_84.search(title) and not (is_assumed or is_far_from_wgs_84(crs))
        coded = {_datum_code(each) for each in _all_named([title]) if each.is_geographic and is_far_from_wgs_84(each)}
        if (far := far_datums_in(title) | coded) and _datum_code(crs) not in far and not is_one_of_two:
            raise conflict(title)
        if is_assumed and not all(map(NEAR_WGS_84.search, datums_named_in(title))):
            raise conflict(title)


def is_far_from_wgs_84(crs: pyproj.CRS) -> bool:
    return not (crs.geodetic_crs and NEAR_WGS_84.search(crs.geodetic_crs.name))


def _datum_code(crs: pyproj.CRS) -> int | None:
    return crs.geodetic_crs.to_2d().to_epsg() if crs.geodetic_crs else None

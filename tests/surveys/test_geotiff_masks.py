"""The ways in which a GeoTIFF, or a file beside it, says that a cell is empty or has less water."""

import numpy as np
import pytest
import rasterio
from rasterio.enums import ColorInterp

from support import write
from support.grids import flat, geotiff
from support.surveys import DOWN, verdict


def with_bands(*grids, names=None, alpha=False, **changes):
    with rasterio.open(geotiff("one.tif", grids[0])) as one:
        profile = one.profile | {"count": len(grids)} | changes
    with rasterio.open("a.tif", "w", **profile) as file:
        if alpha:
            file.colorinterp = [ColorInterp.gray, ColorInterp.alpha]
        file.write(np.stack([each.depths[::-1] for each in grids]).astype(profile["dtype"]))
        file.descriptions = names or file.descriptions
    return "a.tif"


@pytest.mark.parametrize("kind", ["float32", "int16", "uint16"])
def test_a_transparent_cell_has_no_data_and_replaces_no_shoal(survey, kind):
    newer = with_bands(flat(14), flat(255, (5, 5, 0)), alpha=True, dtype=kind)
    assert verdict(survey(newer, options=DOWN)) == (14, "no data")
    assert verdict(survey(geotiff("old.tif", flat(12, (5, 5, 7.5))), options=f"{DOWN} --newer {newer}")) == (7.5,)


def test_a_band_of_shoals_is_not_passed_over_for_a_band_of_depths(survey, refusal):
    path = with_bands(flat(12), flat(12, (5, 5, 7)), names=("Depth", "Shoal"))
    assert "--band" in refusal(path, options=DOWN)
    assert verdict(survey(path, options=f"{DOWN} --band 2")) == (7,)


@pytest.mark.parametrize(
    ("says", "reason"),
    [
        ("<NoDataValue>50</NoDataValue>", "cells of 50 are empty"),
        ("<Scale>0.1</Scale>", "the least depth is 0.60 m"),
        ("<Offset>-2</Offset>", "the least depth is 4.00 m"),
        ("<NoDataValue>-9999</NoDataValue><Scale>1</Scale>", ""),
        ("<Metadata><MDI key='STATISTICS_MAXIMUM'>50</MDI></Metadata>", ""),
        ("<Scale>", ""),
    ],
)
def test_a_file_beside_it_that_would_give_less_water_makes_it_unusable(survey, says, reason):
    path = geotiff("a.tif", flat(20, (5, 5, 6), (25, 5, 50)))
    write("a.tif.aux.xml", f'<PAMDataset><PAMRasterBand band="1">{says}</PAMRasterBand></PAMDataset>')
    answer = survey(path, options=DOWN)
    assert (answer["least_depth_m"], answer["usable"]) == (6, not reason) and reason in "".join(answer["reasons"])


def test_a_mask_beside_it_makes_it_unusable(survey):
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=False), rasterio.open(geotiff("a.tif", flat(14)), "r+") as file:
        file.write_mask(flat(255, (5, 5, 0)).depths[::-1] > 0)
    assert "a.tif.msk may mark" in survey("a.tif", options=DOWN)["reasons"][0]


def test_a_fill_value_that_is_declared_with_fewer_figures_is_no_data(survey):
    path = with_bands(flat(14, (5, 5, np.finfo("float32").min)), nodata=-3.40282e38)
    assert verdict(survey(path, options=DOWN)) == (14, "no data")


def test_a_local_system_that_says_nothing_takes_the_option(survey, refusal):
    path = with_bands(flat(14, (5, 5, 6)), crs='LOCAL_CS["Unknown",UNIT["metre",1]]')
    assert "--crs" in refusal(path, options=DOWN)
    assert verdict(survey(path, options=f"{DOWN} --crs EPSG:32630")) == (6,)

"""The least that a script must do to find a route's depths in S-57 cells, with the libraries that ukc uses.

It checks no file, and makes no map. Its arguments are a folder of cells, and a JSON list of tracks and half-widths.
"""

import json
import sys
from pathlib import Path

import numpy as np
import pyogrio
import pyproj
import shapely

DEPTHS = {"DEPARE": "DRVAL1", "DRGARE": "DRVAL1", "OBSTRN": "VALSOU", "WRECKS": "VALSOU", "UWTROC": "VALSOU"}
BARRIERS = ("LNDARE", "PONTON", "PILPNT", "SLCONS", "MORFAC", "PYLONS", "HULKES", "FLODOC", "UNSARE", "M_SDAT")
OTHERS = {"M_QUAL": "CATZOC", "BRIDGE": "VERCLR", "CBLOHD": "VERCLR"}


def main(folder: Path, legs: list[tuple[list[list[float]], float]]) -> None:
    latitude, longitude = legs[0][0][0]
    in_metres = pyproj.Proj(proj="aeqd", lat_0=latitude, lon_0=longitude, ellps="WGS84")
    layers = []
    for cell in sorted(folder.rglob("*.000")):
        for name in {*DEPTHS, "SOUNDG", *BARRIERS, *OTHERS} & {*pyogrio.list_layers(cell)[:, 0]}:
            about, _, packed, columns = pyogrio.raw.read(cell, layer=name, UPDATES="APPLY")
            shapes = shapely.from_wkb(packed)
            values = dict(zip(about["fields"], columns, strict=True)).get((DEPTHS | OTHERS).get(name))
            if name == "SOUNDG":
                shapes = shapely.get_parts(shapes)
                values = shapely.get_z(shapes)
            shapes = shapely.make_valid(shapely.transform(shapes, lambda e: np.column_stack(in_metres(*e.T))))
            layers.append((name, shapes, values))
    for track, half_width in legs:
        corridor = shapely.LineString([in_metres(east, north) for north, east in track]).buffer(half_width)
        depths, covered, is_barred, others = [], [], False, []
        for name, shapes, values in layers:
            touched = shapely.intersects(corridor, shapes)
            is_barred |= name in BARRIERS and touched.any()
            covered += [*shapes[touched]] if name in ("DEPARE", "DRGARE") else []
            depths += [*values[touched]] if name in (*DEPTHS, "SOUNDG") else []
            others += values[touched].tolist() if name in OTHERS else []
        gap = corridor.difference(shapely.union_all(covered)).area / corridor.area
        print(json.dumps([np.nanmin(depths), bool(is_barred or np.isnan(depths).any() or gap > 1e-4), others]))


if __name__ == "__main__":
    main(Path(sys.argv[1]), json.loads(sys.argv[2]))

"""Reading charts and surveys. Give it a folder with NOAA's cells US5BOSCC, US5BOSCD and US5BOSDC to time Boston too."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pyproj
import rasterio
from measuring import ROOT, UKC, in_turns, peak_megabytes, seconds, show, use_home

from ukc.quantities.tracks import read_track

BOSTON = {
    "President Roads": "42.3362 -70.95442; 42.33304 -70.97647; 42.33296 -70.98235",
    "Spectacle Island": "42.33296 -70.98235; 42.33246 -70.98927; 42.33286 -70.99256; "
    "42.3345 -70.99885; 42.33695 -71.00359",
    "Castle Island": "42.33695 -71.00359; 42.34203 -71.0114; 42.3455 -71.0176",
    "North Jetty": "42.3455 -71.0176; 42.34635 -71.01908; 42.34822 -71.02223; 42.35113 -71.02874",
    "Boston Center": "42.35113 -71.02874; 42.35322 -71.03344; 42.35367 -71.03415; "
    "42.35518 -71.03566; 42.35652 -71.03868",
    "North End": "42.35652 -71.03868; 42.3608 -71.042; 42.37152 -71.04747",
    "Charlestown": "42.37152 -71.04747; 42.3755 -71.04556; 42.37872 -71.04556; 42.38205 -71.04501; 42.3838 -71.0453",
    "Mystic River": "42.3838 -71.0453; 42.38468 -71.04712; 42.38529 -71.04837; 42.38555 -71.05292; "
    "42.38606 -71.05482; 42.3864 -71.05786",
}
UTM, WEST, SOUTH = "EPSG:32630", 500_000.0, 5_540_000.0
AS_DEPTHS = ("--unit", "m", "--positive", "down", "--datum", "LAT")
SIDE, SHOAL_M = 20_000, 7.25


def run(*command: object) -> str:
    return subprocess.run([*map(str, command)], capture_output=True, check=True, text=True).stdout


def along(*places: tuple[float, float]) -> str:
    to_degrees = pyproj.Transformer.from_crs(UTM, "EPSG:4326")
    return "; ".join("{:.6f} {:.6f}".format(*to_degrees.transform(WEST + x, SOUTH + y)) for x, y in places)


def route_file(path: Path, tracks: dict[str, str], half_width: float) -> Path:
    legs = [{"name": name, "track": track, "half_width": f"{half_width} m"} for name, track in tracks.items()]
    path.write_text(json.dumps({"legs": legs}))
    return path


def boston(cells: Path, folder: Path) -> None:
    ours = (*UKC, "route", "survey", route_file(folder / "boston.yaml", BOSTON, 40), cells, "--json")
    legs = json.dumps([(read_track(each), 40) for each in BOSTON.values()])
    plain = (sys.executable, Path(__file__).with_name("plain_charts.py"), cells, legs)
    found = [each["proposed_depth_m"] for each in json.loads(run(*ours))["legs"]]
    assert found == [json.loads(line)[0] for line in run(*plain).splitlines()]
    own, theirs = in_turns(lambda: run(*ours), lambda: run(*plain), rounds=7)
    show("The eight Boston legs, with their outline, in seconds", own)
    show("The same, over a plain script", own / theirs, "at most 1.5")
    show("Peak memory of the process that reads them, in MB", peak_megabytes(*ours), "under 300")
    run(*UKC, "port", "import", ROOT / "examples/ukc_example_port/port.yaml", "--by", "A", "--reason", "Benchmark")
    own, theirs = in_turns(lambda: run(*ours), lambda: run(*plain), rounds=7)
    show("The same ratio where a register must be opened too", own / theirs)
    use_home(folder / "another home")


def large_grid(folder: Path) -> None:
    """Of 1 m cells, with one shoal on its diagonal."""
    place, path = rasterio.Affine(1, 0, WEST, 0, -1, SOUTH + SIDE), folder / "large.tif"
    packing = {"tiled": True, "blockxsize": 512, "blockysize": 512, "compress": "deflate", "zlevel": 1}
    with rasterio.open(path, "w", "GTiff", SIDE, SIDE, 1, UTM, place, "float32", **packing) as file:
        for _, window in file.block_windows():
            depths = np.full((window.height, window.width), 15 + window.col_off / SIDE, np.float32)
            depths[0, 0] = SHOAL_M if window.row_off == window.col_off == 10_240 else depths[0, 0]
            file.write(depths, 1, window=window)
    track = along((500, SIDE - 500), (SIDE - 500, 500))
    one = (*UKC, "survey", path, "--along", track, "--half-width", "150 m", *AS_DEPTHS, "--json")
    whole = (*UKC, "route", "survey", route_file(folder / "large.yaml", {"Across": track}, 150), path, *AS_DEPTHS)
    assert json.loads(run(*one))["least_depth_m"] == SHOAL_M
    for what, command in (("a corridor across it", one), ("a route and its outline, which reads every cell", whole)):
        show(f"400 million cells, {what}, in seconds", seconds(lambda command=command: run(*command)))
        show("Its peak memory, in MB", peak_megabytes(*command), "under 500")


def soundings(folder: Path, millions: int) -> tuple[object, ...]:
    """A metre apart, in a channel 200 m wide, so that all of them are near the corridor."""
    path, length = folder / f"{millions}.xyz", 5000 * millions
    with path.open("w") as file:
        for start in range(0, length, 1000):
            xs, ys = np.mgrid[start : start + 1000, 0:200].reshape(2, -1)
            np.savetxt(file, np.column_stack([WEST + xs, SOUTH + ys, 15 + np.sin(xs / 97) + ys / 200]), "%.2f")
    corridor = ("--along", along((100, 100), (length - 100, 100)), "--half-width", "60 m")
    return (*UKC, "survey", path, *corridor, "--crs", UTM, "--reach", "2 m", *AS_DEPTHS, "--json")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        use_home((folder := Path(name)) / "home")
        if sys.argv[1:]:
            boston(Path(sys.argv[1]), folder)
        large_grid(folder)
        few, many = soundings(folder, 1), soundings(folder, 10)
        assert json.loads(run(*few))["usable"]
        short, long = in_turns(lambda: run(*few), lambda: run(*many), rounds=1)
        show("Ten million soundings, in seconds", long)
        show("The same, over one million", long / short, "about 10")
        show("Peak memory for ten million, in MB", peak_megabytes(*many))


if __name__ == "__main__":
    main()

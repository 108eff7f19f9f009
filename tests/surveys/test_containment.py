"""A file gets no other file opened, and reading it uses no network and none of ukc's own process."""

import re
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import h5py
import pytest
import rasterio.shutil

from support import write
from support.grids import S102_VALUES, bag, flat, geotiff, s102, xyz
from support.places import HERE, Origin
from support.s57 import Cell, water
from support.surveys import DOWN


def test_a_vrt_named_as_a_geotiff_is_refused(refusal):
    rasterio.shutil.copy(geotiff("other.tif", flat()).resolve(), "a.tif", driver="VRT")
    assert re.match("a.tif: .*refers to", refusal("a.tif", options=DOWN))


def test_a_vrt_named_as_a_cell_is_refused(refusal):
    source = f"<SrcDataSource>{Cell(water(), folder='other').path.resolve()}</SrcDataSource>"
    layers = "".join(f'<OGRVRTLayer name="{name}">{source}</OGRVRTLayer>' for name in ("DSID", "DEPARE", "M_COVR"))
    path = write("ZZ5OUTER.000", f"<OGRVRTDataSource>{layers}</OGRVRTDataSource>")
    assert re.match("ZZ5OUTER.000: .*refers to", refusal(path))


def test_a_link_to_another_hdf5_file_is_refused(refusal):
    other = s102("other.h5", flat(30)).resolve()
    with h5py.File(s102("a.h5", flat()), "a") as file:
        del file[S102_VALUES]
        file[S102_VALUES] = h5py.ExternalLink(str(other), S102_VALUES)
    assert re.match("a.h5: .*refers to", refusal("a.h5"))


def test_a_bag_whose_values_are_kept_in_another_file_is_refused(refusal):
    with h5py.File(bag("a.bag", flat()), "a") as file:
        values = file["BAG_root/elevation"][()]
        del file["BAG_root/elevation"]
        other = write("other.bin", values.tobytes()).resolve()
        file.create_dataset("BAG_root/elevation", values.shape, "f4", external=[(str(other), 0, values.nbytes)])
    assert re.match("a.bag: .*refers to", refusal("a.bag"))


def test_a_geotiff_cut_short_is_refused(refusal):
    content = geotiff("a.tif", flat()).read_bytes()
    assert "a.tif" in refusal(write("a.tif", content[: len(content) // 2]), options=DOWN)


@pytest.fixture
def requests_for_grids(monkeypatch):
    """Turns PROJ's network on, with a server of the test's own in place of its usual one."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        monkeypatch.setenv("PROJ_NETWORK_ENDPOINT", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("PROJ_USER_WRITABLE_DIRECTORY", str(Path.cwd()))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield asked
        server.shutdown()


def test_proj_fetches_no_grid_though_its_network_is_turned_on(ask, requests_for_grids, monkeypatch):
    origin = Origin(42, -71)
    path = write("a.xyz", xyz(flat(origin=origin, crs=26719)))
    monkeypatch.setenv("PROJ_NETWORK", "ON")
    ask(path, options=f"--crs EPSG:26719 {DOWN} --reach 8m", origin=origin)
    assert requests_for_grids == []


def test_the_file_is_opened_in_a_child_process():
    script = (
        "import atexit, sys; from ukc.cli import main\n"
        "atexit.register(lambda: print('loaded:', *{'h5py', 'pyogrio', 'rasterio'} & set(sys.modules))); main()"
    )
    arguments = "survey", s102("a.h5", flat()), "--along", HERE.along((0, 0), (9, 0)), "--half-width", "40 m"
    done = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, check=True)
    assert done.stdout.splitlines()[-1] == b"loaded:"


def test_a_reading_that_takes_too_long_is_stopped(refusal, monkeypatch):
    monkeypatch.setattr("ukc.surveys.apart.LONGEST_READING_S", 0.001)
    assert "longer than the limit" in refusal(s102("a.h5", flat()))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells one process the limits of another")
def test_the_child_process_has_a_limit_on_its_memory(survey, monkeypatch):
    resource, limits = pytest.importorskip("resource"), []

    class Watched(subprocess.Popen):
        def kill(self):
            limits.extend(resource.prlimit(self.pid, kind)[0] for kind in (resource.RLIMIT_DATA, resource.RLIMIT_AS))
            super().kill()

    monkeypatch.setattr(subprocess, "Popen", Watched)
    survey(s102("a.h5", flat()))
    assert any(0 < limit <= 8 * 2**30 for limit in limits)

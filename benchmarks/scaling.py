"""Time and memory for a job ten times the usual size, over those for the usual one. Ten or less is linear."""

import json
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from measuring import in_turns, long_route, show

import ukc
from ukc.api.traffic import Traffic, check_traffic
from ukc.plugins.catalogue import installed_catalogue
from ukc.port.ports import read_port
from ukc.port.starters import EXAMPLE_PORT
from ukc.port.traffic import read_traffic

Job = Callable[[], object]


def legs(folder: Path, size: int) -> Job:
    return partial(ukc.assess, long_route(folder, 20 * size, 20))


def tide_rows(folder: Path, size: int) -> Job:
    return partial(ukc.assess, long_route(folder, 5, 365 * size))


def rules(folder: Path, size: int) -> Job:
    route = long_route(folder, 5, 20)
    each = [{"id": f"r{n}", "quantity": "net_ukc", "at_least": f"{n} mm"} for n in range(30 * size)]
    (folder / "policy.json").write_text(json.dumps({"name": "Many", "rules": each}))
    return partial(ukc.assess, route | {"policy": str(folder / "policy.json")})


def traffic(folder: Path, size: int) -> Job:
    head, *rows = (EXAMPLE_PORT / "traffic.csv").read_text().splitlines()
    folder.mkdir()
    (folder / "day.csv").write_text("\n".join([head, *rows * 10 * size]))
    port = read_port(EXAMPLE_PORT / "port.yaml", installed_catalogue())
    return lambda: list(
        check_traffic(
            Traffic(port, read_traffic((folder / "day.csv").read_bytes(), "day.csv", port, installed_catalogue()).rows)
        )
    )


def peak(job: Job) -> int:
    tracemalloc.start()
    job()
    highest = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return highest


SIZES = {
    "20 to 200 legs": legs,
    "1 to 10 years of tides": tide_rows,
    "30 to 300 rules": rules,
    "40 to 400 transits": traffic,
}
for what, make in SIZES.items():
    with TemporaryDirectory() as name:
        usual, large = (make(Path(name) / str(size), size) for size in (1, 10))
        times = in_turns(usual, large, rounds=1)
        show(f"{what}: time", times[1] / times[0], "about 10 or less")
        show(f"{what}: memory", peak(large) / peak(usual), "about 10 or less")

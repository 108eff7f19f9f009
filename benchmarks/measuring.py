"""What the benchmarks share. They need a POSIX system, for a child's peak memory."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

from ukc_example_port.predictions import write_predictions

ROOT = Path(__file__).resolve().parents[1]
START = datetime(2027, 1, 1, tzinfo=UTC)
UKC = (sys.executable, "-m", "ukc")


def seconds(job: Callable[[], object]) -> float:
    began = time.perf_counter()
    job()
    return time.perf_counter() - began


def in_turns(*jobs: Callable[[], object], rounds: int) -> list[float]:
    """Each job's median time. They take turns, so that a busy moment slows all alike."""
    times = [[seconds(job) for job in jobs] for _ in range(rounds + 1)][1:]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def peak_megabytes(*command: object) -> float:
    """Of the largest process. A small go-between starts it, since a child's peak starts from its parent's size."""
    script = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True); "
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    peak = int(subprocess.check_output([sys.executable, "-c", script, *map(str, command)]))
    return peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def show(what: str, value: float, target: str = "") -> None:
    print(f"{what:72} {value:9.2f}  {target}", flush=True)


def use_home(folder: Path) -> None:
    os.environ["UKC_HOME"] = str(folder)
    os.environ.pop("UKC_DATABASE_URL", None)


def long_route(folder: Path, legs: int, days: int) -> dict[str, Any]:
    """A bulk carrier on a tidal route of all three channel types, shoaling towards its end."""
    folder.mkdir(exist_ok=True)
    write_predictions(folder, START - timedelta(days=1), days + 4)
    channels: Sequence[object] = (
        "unrestricted",
        {"type": "restricted", "width": "220 m", "bank_slope": 4, "trench_height": "4 m"},
        {"type": "canal", "width": "250 m"},
    )
    return {
        "ship": {"name": "Example Bulker", "lpp": "183 m", "beam": "32.2 m", "draught": "10.5 m", "cb": 0.78},
        "policy": ["static-10-percent", "net-1.0m"],
        "departure": "2027-01-15T09:30Z",
        "speed": "8 kn",
        "legs": [
            {
                "name": f"Leg {index + 1}",
                "distance": f"{12 / legs} NM",
                "depth": f"{12 - 2.5 * index / legs:.2f} m",
                "channel": channels[index % 3],
                "tide": str(folder / "tide.csv"),
            }
            for index in range(legs)
        ],
    }

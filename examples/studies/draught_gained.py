"""Plots the draught that slender-body gains in the example port: python examples/studies/draught_gained.py FILE.png"""

import shutil
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from matplotlib.figure import Figure

import ukc

EXAMPLE_PORT = Path(__file__).parents[1] / "ukc_example_port"
OPTING_IN = "formulas: [slender-body]\nfallback: [default]\n"
SHIPS = {"Example Feeder": "a container ship, Cb 0.66", "Example Bulker": "a bulk carrier, Cb 0.80"}
SPEEDS_ON_THE_BAR = {"8 kn": "#12395b", "10 kn": "#c2571a"}
FORTNIGHT = ("2027-01-10T00:00Z", "2027-01-24T00:00Z")


def deepest_on_each_tide(port: Path, ship: str, speed: str) -> list[ukc.DraughtLimit]:
    transit = {"port": str(port / "port.yaml"), "ship": ship, "route": "Main Channel", "direction": "inbound"}
    transit_of_the_day = {"speeds": {"The Bar": speed}, "weather": {"wind_speed": "15 kn", "wave_height": "0.8 m"}}
    return ukc.max_draught_by_tide(transit | transit_of_the_day, *FORTNIGHT)


def draw(opted_in: Path) -> Figure:
    figure = Figure(figsize=(9, 4.2), layout="constrained")
    figure.suptitle("Draught gained with slender-body in the example port, on each tide of a fortnight")
    for (ship, kind), axes in zip(SHIPS.items(), figure.subplots(1, 2, sharey=True), strict=True):
        for (speed, colour), marker in zip(SPEEDS_ON_THE_BAR.items(), "o^", strict=True):
            before, after = (deepest_on_each_tide(port, ship, speed) for port in (EXAMPLE_PORT, opted_in))
            draughts = [each.draught_m for each in before]
            gains = [100 * (new.draught_m - old.draught_m) for old, new in zip(before, after, strict=True)]
            print(
                f"{ship} at {speed}: from {min(gains):.0f} to {max(gains):.0f} cm, with a median of {median(gains):.0f}"
            )
            axes.plot(draughts, gains, marker, color=colour, label=f"{speed} on The Bar")
        axes.axhline(0, color="black", linewidth=0.8)
        axes.set(title=f"{ship}, {kind}", xlabel="deepest draught with the default set, m")
        axes.spines[["top", "right"]].set_visible(False)
    figure.axes[0].set(ylabel="draught gained, cm")
    figure.axes[0].legend(frameon=False)
    return figure


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        port = shutil.copytree(EXAMPLE_PORT, Path(folder) / "port")
        with (port / "policy.yaml").open("a", encoding="utf-8") as policy:
            policy.write(OPTING_IN)
        draw(port).savefig(sys.argv[1], dpi=110)

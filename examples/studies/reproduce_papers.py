"""Writes the tables and figures of three papers into a folder: python examples/studies/reproduce_papers.py FOLDER"""

import csv
import sys
from pathlib import Path

from matplotlib.figure import Figure

import ukc

HERE = Path(__file__).parent
KNOT = 1852 / 3600
HOQUE_FORMULAS = ("icorels", "millward-1990", "millward-1992", "norrbin")
BLOCK_COEFFICIENTS = (0.5, 0.6, 0.7, 0.8, 0.9)


def hoque_and_mahmud(out: Path) -> None:
    ship = ukc.load_transit(HERE / "hoque-ship.yaml")
    sweeps = {
        cb: ukc.compare(ship, "speed", "1 kn", "14 kn", steps=14, formulas=HOQUE_FORMULAS, fixed={"cb": cb})
        for cb in BLOCK_COEFFICIENTS
    }
    figure = Figure(figsize=(9, 7), layout="constrained")
    for number, (formula, axes) in enumerate(zip(HOQUE_FORMULAS, figure.subplots(2, 2).flat, strict=True), 1):
        columns = [[row["squat_m"] for row in each.rows if row["formula"] == formula] for each in sweeps.values()]
        with (out / f"hoque-table-{number}-{formula}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([("speed_kn", *sweeps), *zip(range(1, 15), *columns, strict=True)])
        for cb, column in zip(sweeps, columns, strict=True):
            axes.plot(range(1, 15), column, marker=".", label=f"Cb {cb}")
        axes.set(title=formula, xlabel="speed, kn", ylabel="bow squat, m")
        axes.legend()
    figure.savefig(out / "hoque-figure-1.png")
    for letter, cb in zip("abcd", BLOCK_COEFFICIENTS[1:], strict=True):
        sweeps[cb].save(out / f"hoque-figure-2{letter}.png")
    # Their Tables 5 and 6 say knots, but the figures hold for m/s.
    layer = ukc.boundary_layer("320 m", [f"{speed} m/s" for speed in range(1, 14, 2)], start="20 m", steps=11)
    layer.save(out / "hoque-tables-5-6.csv")
    layer.save(out / "hoque-figures-3-4.png")


def serban_and_panaitescu(out: Path) -> None:
    """Their "Barrass" is barrass-blockage. Their 0.32401 m for Soukhomel and Zass comes from the wrong branch."""
    formulas = ["barrass-blockage", "huuska-guliev", "icorels", "soukhomel-zass", "millward-1990"]
    study = ukc.compare(HERE.parent / "cargo-ship-in-canal.yaml", "speed", "0 kn", "12 kn", steps=25, formulas=formulas)
    study.save(out / "serban-figure-4.png")
    at_8_knots = [(row["formula"], row["squat_m"]) for row in study.rows if abs(row["speed_m_s"] - 8 * KNOT) < 1e-6]
    with (out / "serban-table-4.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([("formula", "squat_m"), *at_8_knots])


def xia_and_others(out: Path) -> None:
    study = ukc.sensitivity(HERE / "xia-canal.yaml")
    study.save(out / "xia-indices.csv")
    study.save(out / "xia-indices.png")


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    hoque_and_mahmud(folder)
    serban_and_panaitescu(folder)
    xia_and_others(folder)

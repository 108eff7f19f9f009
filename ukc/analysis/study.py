"""What every analysis returns: rows of figures, and a plot of them."""

import io
import json
import os
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ukc.errors import bad_input
from ukc.extras import need_extra
from ukc.reading.storage import write_file
from ukc.report.csv_text import as_csv
from ukc.report.layout import Block

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PLOT_STYLE = {
    "text.parse_math": False,  # or a "$" in a name would start an equation
    "svg.hashsalt": "ukc",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e3e7eb",
    "legend.frameon": False,
    "font.size": 9,
}


@dataclass(frozen=True)
class Study:
    title: str
    rows: list[dict[str, Any]]
    """Each has the same keys. Values are in SI, in keys that end in their unit."""
    notes: list[str]
    _blocks: list[Block] = field(repr=False)
    _draw: Callable[["Figure"], None] = field(repr=False)

    def to_json(self) -> dict[str, Any]:
        return {"title": self.title, "rows": self.rows, "notes": self.notes}

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Writes the rows as .csv or .json, or the plot as .png or .svg."""
        path = Path(path)
        kind = path.suffix.lower()[1:]
        if kind == "csv":
            return write_file(path, as_csv(list(self.rows[0]), (list(row.values()) for row in self.rows)))
        if kind == "json":
            return write_file(path, json.dumps(self.to_json(), indent=2))
        if kind not in ("png", "svg"):
            raise bad_input("This type of file cannot be written.", "End its name in .csv, .json, .png or .svg.", path)
        need_extra("analysis", "A plot")
        from matplotlib import rc_context
        from matplotlib.figure import Figure

        image = io.BytesIO()
        with rc_context(_PLOT_STYLE):  # type: ignore[arg-type]
            figure = Figure(figsize=(9, 5.2), layout="constrained")
            figure.suptitle(self.title)
            self._draw(figure)
            figure.savefig(image, format=kind, dpi=130, metadata={"Date": None} if kind == "svg" else None)
        return write_file(path, image.getvalue())


def study_blocks(study: Study) -> list[Block]:
    """Its tables, as a terminal shows them."""
    return study._blocks


def line_style(index: int) -> dict[str, Any]:
    """A colour and a marker, so that many lines can be told apart, and in grey too."""
    return {"color": f"C{index % 10}", "marker": "os^vDP*X<>hp"[index % 12], "markersize": 4}

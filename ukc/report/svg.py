"""Small charts as SVG, with no plotting library, so that a report needs none. Nothing depends on colour alone."""

import math
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta, tzinfo
from html import escape

import numpy as np
from numpy.typing import ArrayLike

from ukc.engine.windows import runs
from ukc.quantities.feet import height_unit
from ukc.quantities.times import written_day

INK, GREY, FAINT = "#17242f", "#66737f", "#dde3e8"
BLUE, WATER, SAND = "#14568a", "#d9eaf5", "#e6dcc6"
GREEN, PALE_GREEN, RED, AMBER = "#1c6b42", "#bfe3cd", "#a8261d", "#d99a2b"
_FONTS = "'Segoe UI', 'Noto Sans', Arial, 'Libertinus Serif', sans-serif"
Ticks = Sequence[tuple[float, str]]


class Drawing:
    def __init__(self, width: int, height: int, description: str) -> None:
        self.width, self.height = width, height
        self._description = description
        self._parts: list[str] = []

    def add(self, tag: str, inner: str = "", **attributes: object) -> None:
        values = {name: round(value, 1) if isinstance(value, float) else value for name, value in attributes.items()}
        written = "".join(f' {k.replace("_", "-")}="{escape(str(v))}"' for k, v in values.items() if v is not None)
        self._parts.append(f"<{tag}{written}>{escape(inner)}</{tag}>" if inner else f"<{tag}{written}/>")

    def text(self, x: float, y: float, words: str, anchor: str = "start", fill: str = INK, bold: bool = False) -> None:
        self.add("text", words, x=x, y=y, text_anchor=anchor, fill=fill, font_weight="bold" if bold else None)

    def shape(
        self,
        points: Iterable[tuple[float, float]],
        fill: str = "none",
        stroke: str | None = None,
        dash: str | None = None,
        width: object = 1,
    ) -> None:
        path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        tag = "polyline" if fill == "none" else "polygon"
        self.add(tag, points=path, fill=fill, stroke=stroke, stroke_dasharray=dash, stroke_width=stroke and width)

    def box(self, x0: float, y0: float, x1: float, y1: float, fill: str, stroke: str | None = None) -> None:
        self.shape([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], fill, stroke)

    def button(self, x: float, y: float, width: float, height: float, value: str) -> None:
        """A strip that the desk's script makes clickable."""
        self.add("rect", x=x, y=y, width=width, height=height, fill="transparent", data_departure=value)

    def svg(self) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {self.width} {self.height}" role="img" '
            f'aria-label="{escape(self._description)}" font-family="{_FONTS}" font-size="10">'
            f"{''.join(self._parts)}</svg>"
        )


class Chart(Drawing):
    def __init__(
        self, width: int, height: int, description: str, x: tuple[float, float], y: tuple[float, float], left: int = 38
    ) -> None:
        super().__init__(width, height, description)
        self.left, self.right, self.top, self.bottom = float(left), width - 12.0, 20.0, height - 31.0
        self.x_range, self.y_range = ((low, high if high != low else low + 1) for low, high in (x, y))

    def x(self, value: float) -> float:
        low, high = self.x_range
        return self.left + (self.right - self.left) * min(max((value - low) / (high - low), 0.0), 1.0)

    def y(self, value: float) -> float:
        low, high = self.y_range
        return self.bottom - (self.bottom - self.top) * min(max((value - low) / (high - low), 0.0), 1.0)

    def axes(self, x_title: str, y_title: str, x_ticks: Ticks | None = None, y_ticks: Ticks | None = None) -> None:
        for value, label in round_ticks(*self.y_range) if y_ticks is None else y_ticks:
            self.shape([(self.left, self.y(value)), (self.right, self.y(value))], stroke=FAINT, width="0.6")
            self.text(self.left - 4, self.y(value) + 3, label, "end", GREY)
        for value, label in round_ticks(*self.x_range, 8) if x_ticks is None else x_ticks:
            self.shape([(self.x(value), self.bottom), (self.x(value), self.bottom + 3)], stroke=GREY)
            self.text(min(self.x(value), self.width - 2.7 * len(label)), self.bottom + 14, label, "middle", GREY)
        self.shape([(self.left, self.top), (self.left, self.bottom), (self.right, self.bottom)], stroke=GREY)
        self.text(self.right, self.height - 3.0, x_title, "end", GREY)
        self.text(2.0, 10.0, y_title, fill=GREY)

    def height_axes(self, x_title: str, y_title: str, x_ticks: Ticks | None = None) -> None:
        """For heights, which are plotted in metres whatever they are marked in. `y_title` has {} for the unit."""
        symbol, size = height_unit()
        marks = round_ticks(self.y_range[0] / size, self.y_range[1] / size)
        self.axes(x_title, y_title.format(symbol), x_ticks, [(value * size, label) for value, label in marks])

    def curve(self, xs: ArrayLike, ys: ArrayLike, stroke: str, dash: str | None = None, width: object = 1) -> None:
        """Broken where a value is unknown or off the chart."""
        across, up = np.asarray(xs), np.asarray(ys)
        low, high = sorted(self.y_range)
        for first, last in runs((up >= low) & (up <= high)):
            points = zip(across[first : last + 1].tolist(), up[first : last + 1].tolist(), strict=True)
            self.shape([(self.x(x), self.y(y)) for x, y in points], stroke=stroke, dash=dash, width=width)

    def legend(self, *items: tuple[str, str, str | None, object]) -> None:
        """Each is a label, a colour, dashes and a line width."""
        x = self.right
        for label, colour, dash, width in reversed(items):
            x -= 5.2 * len(label)
            self.text(x, 10.0, label, fill=GREY)
            self.shape([(x - 18, 7), (x - 3, 7)], stroke=colour, dash=dash, width=width)
            x -= 27


def round_ticks(low: float, high: float, most: int = 6) -> Ticks:
    low, high = sorted((low, high))
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(power * each for each in (1, 2, 5, 10) if (high - low) / (power * each) <= most)
    values = [round(each * step, 9) + 0.0 for each in range(math.ceil(low / step), math.floor(high / step + 1e-9) + 1)]
    return [(value, f"{value:g}") for value in values]


def time_ticks(start: float, end: float, zone: tzinfo, most: int = 11) -> Ticks:
    hours = next((each for each in (1, 2, 3, 6, 12, 24, 48, 120, 240, 720) if end - start <= each * 3600 * most), 0)
    step = timedelta(hours=hours) if hours else timedelta(days=math.ceil((end - start) / 86400 / (most - 1)))
    clock = datetime.fromtimestamp(start, zone).replace(hour=0, minute=0, second=0, microsecond=0)
    ticks = []
    while (moment := clock.timestamp()) <= end:
        if moment >= start:
            ticks.append((moment, f"{clock:%H:%M}" if clock.hour else written_day(clock).rpartition(" ")[0]))
        clock += step
    return ticks

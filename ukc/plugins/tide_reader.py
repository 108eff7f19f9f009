"""How a plugin reads a tide file. It only finds the cells: ukc reads times, units and datums, and checks them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from ukc.plugins.hooks import hookimpl
from ukc.reading.xml_files import Element, read_elements


@dataclass(frozen=True)
class TideFile:
    name: str
    text: str
    """Decoded, with plain line ends. Empty for a file that is not text."""
    content: bytes
    column: str | None = None
    """The series that the user asked for, where a file has several side by side."""

    def xml_elements(self) -> list[Element]:
        """Every element of an XML file in order, each with name, attributes, text, children and line."""
        return read_elements(self.text, self.name)


class TideRow(NamedTuple):
    line: int
    time: str
    """The date and time as written, with any zone that the row states. Empty marks a gap at this place in the file."""
    height: str
    """As written. Empty marks a gap, as for a reading that its agency has flagged."""
    turn: Literal["high", "low", "slack"] | None = None


@dataclass(frozen=True, kw_only=True)
class TideTable:
    """The rows, and whatever the file itself states. Leave out what it does not: the user is then asked."""

    rows: Iterable[TideRow]
    station: str | None = None
    unit: str | None = None
    timezone: str | None = None
    """Such as "UTC+01:00" or "PDT"; "local" for clocks that change in summer, and "local standard" for others."""
    datum: str | None = None
    """Such as "MLLW", or "chart"."""
    zero_above_datum: float = 0.0
    """In the file's unit, where heights are measured from a gauge's zero. It is added to each."""
    notes: Sequence[str] = ()
    station_id: str | None = None
    values: Literal["predicted", "observed"] | None = None
    is_current: bool = False
    """The rows' heights are rates of current, positive on the flood."""
    other_text: Sequence[tuple[int, str]] = ()
    """Whatever else the file says, with its line. ukc checks any zone, datum or unit in it, and lists the rest."""


Found: TypeAlias = TideTable | Sequence[TideTable] | None


@dataclass(frozen=True, eq=False)
class TideReader:
    id: str
    function: Callable[[TideFile], Found]

    def __call__(self, file: TideFile) -> Found:
        return self.function(file)

    @hookimpl
    def ukc_tide_readers(self) -> list["TideReader"]:
        return [self]


def tide_reader(*, id: str) -> Callable[[Callable[[TideFile], Found]], TideReader]:
    """Declares a reader. It returns a table, or one for each station, or None for a file in any other layout.

    It raises InputError for a bad file.
    """
    return lambda function: TideReader(id, function)

"""Finds the reader for a file's layout, and gathers what the file says of itself."""

import re
from collections.abc import Iterable

from ukc.errors import BadValueError, InputError, bad_input, quoted, suggest
from ukc.model.fields import plain_label
from ukc.plugins.catalogue import Catalogue
from ukc.plugins.installed import OWN_PACKAGE
from ukc.plugins.tide_reader import TideFile, TideTable
from ukc.quantities.measures import LENGTH, Dimension
from ukc.reading.text import decode
from ukc.reading.zipped import is_zip
from ukc.tides.options import SeriesOptions
from ukc.tides.readings import MOST_ROWS, too_many_rows
from ukc.tides.replies import error_reply
from ukc.tides.said import Said, in_quotes
from ukc.tides.settling import choose_station
from ukc.tides.table import read_table
from ukc.tides.titles import read_titles
from ukc.tides.zone_words import zone_called

TABLE = "table"
_ANOTHER_PLACE = re.compile(r"(?i)\b(?:near|based on|from|off|differences? on|(?:standard|reference|primary) port)\b.*")


def find_rows(
    content: bytes, file: str, options: SeriesOptions, dimension: Dimension, catalogue: Catalogue
) -> tuple[str, TideTable, Said]:
    """The reader's name, one station's rows, and what the file says of them."""
    said = Said()
    reader, table = _read(content, file, options, dimension, catalogue, said)
    said.notes[:0] = table.notes
    said.add("unit", table.unit, f"unit {table.unit}")
    said.add("datum", table.datum, f"datum {table.datum}")
    said.add("station", table.station, f"station {table.station}")
    said.add("station id", table.station_id, f"station {table.station_id}")
    said.add("values", table.values, f"{table.values}")
    if table.timezone:
        said.zones.append((None, zone_called(table.timezone)))
    read_titles(table.other_text, dimension, said, file)
    check_station(options.station, table.other_text, said, file)
    return reader, table, said


def _read(
    content: bytes, file: str, options: SeriesOptions, dimension: Dimension, catalogue: Catalogue, said: Said
) -> tuple[str, TideTable]:
    readers, wanted = catalogue.tide_readers, getattr(options, "reader", None)
    if wanted and wanted not in (TABLE, *readers):
        fix = catalogue.broken.get(wanted) or suggest(wanted, [TABLE, *readers])
        raise bad_input(f"There is no tide reader {quoted(wanted)}.", fix, file)
    # A third party's reader is used only by name, so that installing it changes nothing.
    chosen = [name for name, each in readers.items() if name == wanted or (not wanted and each.package == OWN_PACKAGE)]
    is_text = not is_zip(content) and not (wanted and b"\x00\x00\x00" in content)
    text = decode(content, file, names_matter=False) if is_text else ""
    for name in chosen:
        try:
            found = readers[name].item(TideFile(file, text, content, options.column))
        except InputError:
            raise
        except Exception as error:
            raise reader_failed(name, error, file) from None
        if found is not None:
            table = _one_station([found] if isinstance(found, TideTable) else list(found), options.station, said, file)
            if table.is_current == (dimension is LENGTH):
                holds, needed = ("currents", "a tide") if table.is_current else ("water levels", "a current")
                raise bad_input(f"This file holds {holds}, and {needed} is needed.", "Name the other file.", file)
            return name, table
    if wanted not in (None, TABLE) or text.lstrip()[:1] in ("{", "[", "<"):
        fix = f"Save it as a table of time and height, or choose a reader: {', '.join(readers)}."
        raise error_reply(text, file) or bad_input("This is not in a layout that the tide reader knows.", fix, file, 1)
    if text.count("\n") > MOST_ROWS:  # at once, and not after reading that many
        raise too_many_rows(file)
    return TABLE, read_table(content, text, file, options, dimension, said)


def _one_station(tables: list[TideTable], wanted: str | None, said: Said, file: str) -> TideTable:
    if not tables:
        raise bad_input("This file has no readings.", "Check that the download finished.", file)
    if len(tables) == 1:
        return tables[0]
    names = [[*filter(None, (each.station, each.station_id))] or [f"series {n}"] for n, each in enumerate(tables, 1)]
    try:
        chosen = choose_station(names, wanted)
    except BadValueError as error:
        raise InputError(error.at(file)) from None
    others = ", ".join(each[0] for index, each in enumerate(names) if index != chosen)
    said.passed_over.append(f"The rows of other stations: {in_quotes(others)}")
    said.add("station", names[chosen][0], names[chosen][0])
    return tables[chosen]


def check_station(wanted: str | None, other_text: Iterable[tuple[int, str]], said: Said, file: str) -> None:
    """Another station's tide has put ships aground."""
    if wanted is None:
        return
    named = [*said.values("station"), *said.values("station id")]
    if named and plain_label(wanted) not in map(plain_label, named):
        cause = f"This file is for {quoted(named[0])}, but the station {quoted(wanted)} was given."
        raise bad_input(cause, "Check the file, and the option 'station'.", file)
    titles = (plain_label(_ANOTHER_PLACE.sub("", text)) for _, text in other_text)
    if not named and not any(plain_label(wanted) in title for title in titles):
        cause = f"This file does not name the station {quoted(wanted)}."
        raise bad_input(cause, "If it is that station's, leave out the option 'station'.", file)


def reader_failed(name: str, error: Exception, file: str) -> InputError:
    return bad_input(f"The reader {name} failed with {type(error).__name__}: {error}.", "Tell its author.", file)

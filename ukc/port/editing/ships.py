"""Adds, corrects and removes ships, singly or from a table."""

from dataclasses import replace

from ukc.errors import BadValueError, InputError, Problem, quoted
from ukc.model.fields import plain_label
from ukc.model.ship import Ship
from ukc.port.documents import KEEPS_A_FOLDER
from ukc.port.editing.drafts import Draft, gone, path_of
from ukc.port.editing.long_form import Data
from ukc.port.ship_tables import ShipRow
from ukc.port.ships import particulars_in, reloaded
from ukc.reading.yaml_files import ParsedFile
from ukc.reading.yaml_writing import unshared

_MOST_PROBLEMS = 30


def _file_of(draft: Draft, name: str) -> str:
    if name not in draft.port.ships:
        raise gone("ship", name)
    return str(draft.port.ships.files[name])


def ship(draft: Draft, name: str) -> Data:
    found: Data = unshared(draft.document(_file_of(draft, name)))
    return found


def _store(draft: Draft, was: str | None, given: Data) -> None:
    if "ships" not in draft.port_file:
        draft.port_file["ships"] = draft.free_name(".", "ships")
    folder = path_of(draft.port_file["ships"])
    draft.put(f"{folder}/{KEEPS_A_FOLDER}", b"")
    document = draft.document(_file_of(draft, was) if was else draft.free_name(folder, given["name"], ".yaml"))
    document.clear()
    document.update(given)


def set_ship(draft: Draft, was: str | None, given: Data) -> None:
    draft.cannot_wait("A ship's particulars")
    new = particulars_in(ParsedFile(None, given))
    for name, imo in ((name, imo) for name, imo in draft.port.ships.imo_numbers.items() if name != was):
        if plain_label(name) == plain_label(new["name"]):
            fix = "Correct that one, or add a word to this one's name."
            raise InputError(Problem(f"The port knows a ship {quoted(name)} already.", fix, field="name"))
        if imo and imo == new.get("imo") and (was is None or draft.port.ships.imo_numbers[was] != imo):
            raise InputError(Problem(f"{name} has this IMO number.", "If she was renamed, correct her.", field="imo"))
    _store(draft, was, given)


def remove_ship(draft: Draft, name: str) -> None:
    path = _file_of(draft, name)
    draft.put(f"{path_of(draft.port_file['ships'])}/{KEEPS_A_FOLDER}", b"")
    draft.put(path, None)


def take_in_ships(draft: Draft, rows: list[ShipRow], file: str) -> None:
    """A row corrects the ship that has its IMO number, or else its name. Its empty cells change nothing."""
    draft.cannot_wait("A ship's particulars")
    known = draft.port.ships.imo_numbers
    by_number, by_name = {imo: name for name, imo in known.items() if imo}, {plain_label(each): each for each in known}
    problems: list[Problem] = []
    lines: dict[str, int] = {}
    for row in rows:
        try:
            imo, named = row.particulars.get("imo"), by_name.get(plain_label(row.particulars["name"]))
            was = by_number.get(imo or "") or named
            if named and named != was:
                raise BadValueError(f"This IMO number is that of the port's {was}, not of {named}.", "Check the row.")
            if named and imo and known[named] not in (None, imo):
                raise BadValueError(f"The port's {named} has another IMO number.", "Add a word to this one's name.")
            for key in {plain_label(row.particulars["name"]), imo, was and plain_label(was)} - {None}:
                if (first := lines.setdefault(str(key), row.line)) != row.line:
                    raise BadValueError(f"This is the same ship as on line {first}.", "Keep one row for each ship.")
            given = _corrected(draft, was, row.particulars) if was else row.particulars
            if particulars_in(ParsedFile(None, given)) != draft.port.ships.get(was or ""):
                _store(draft, was, given)
        except BadValueError as error:
            problems.append(error.at(file, row.line))
        except InputError as error:
            problems += [replace(each, file=file, line=row.line) for each in error.problems]
        if len(problems) >= _MOST_PROBLEMS:
            break
    if problems:
        raise InputError(*problems)


def _corrected(draft: Draft, name: str, given: Data) -> Data:
    """What holds for one draught must not be left standing beside another."""
    written = ship(draft, name)
    if "draught" not in given and (loose := sorted(given.keys() & {"air_draught", "displacement"})):
        raise BadValueError(f"Her {loose[0].replace('_', ' ')} depends on her draught.", "Give the draught too.")
    fullness = given.keys() & {"block_coefficient", "displacement"}
    kept = {
        key: value for key, value in written.items() if not (fullness and key in ("block_coefficient", "displacement"))
    }
    found = kept | given | ({"facts": written.get("facts", {}) | given["facts"]} if "facts" in given else {})
    on_file = draft.port.ships[name]
    if "draught" in given and "draught" in on_file:
        at_new_draught = reloaded(on_file, {"draught": given["draught"]})
        if Ship.model_validate(at_new_draught).draught != Ship.model_validate(on_file).draught:
            carried = {
                "air_draught",
                "loading",
                *(() if fullness else ("block_coefficient", "displacement")),
            } - given.keys()
            found = {key: value for key, value in found.items() if key not in carried}
            found |= {key: str(at_new_draught[key]) for key in carried & at_new_draught.keys()}
    return found

"""Harmonic constants as a table of name, amplitude and phase."""

import re
from itertools import zip_longest

from ukc.errors import bad_input, quoted
from ukc.quantities.measures import LENGTH
from ukc.reading.tables import Row, with_decimal_points
from ukc.tides.harmonics.found import MAY_CHANGE_A_HEIGHT, FoundConstants, WrittenConstant
from ukc.tides.harmonics.titles import names_greenwich, read_titles_of_constants, says_greenwich, words_in
from ukc.tides.said import Said, in_quotes
from ukc.tides.unit_words import units_in

_HEADINGS = {
    "name": r"(?:(?:tidal|harmonic) )?(?:name|constituents?(?: name)?|const|component|symbol)",
    "amplitude": r"(?:amplitudes?|ampl?|h|a)(?: (?:in )?(?P<unit>\w+))?",
    "phase": r"(?:.* )?(?:phases?|pha|epoch|kappa|g)(?: .*)?",
    "speed": r"speed(?: deg\w*(?: per)? h\w*)?",
    "remark": r"description|number|no|constituent no",
}
_OF_A_TIDE_TABLE = re.compile(r"(?i)time|date|day|hour|height")
_FIELDS = WrittenConstant._fields[1:]
_WITH_A_UNIT = re.compile(r"([0-9.,]+) ?([a-z]+)")


def _role(heading: str) -> str | None:
    words = " ".join(words_in(heading.replace("#", " no ")[:200]))
    for role, pattern in _HEADINGS.items():
        found = re.fullmatch(pattern, words)
        if found and not (role == "amplitude" and found["unit"] and not units_in(found["unit"], LENGTH)):
            return role
    return None


def is_header(row: Row) -> bool:
    roles = [*map(_role, row.cells)]
    if "amplitude" not in roles or any(
        _OF_A_TIDE_TABLE.search(each) for each, role in zip(row.cells, roles, strict=True) if not role
    ):
        return False
    if "phase" in roles:
        return "name" in roles or roles.count(None) <= 2  # with more, it is a sentence that was split at its spaces
    return "name" in roles and row.cells[roles.index("amplitude")].lower().startswith("amp")


def in_a_table(titles: list[tuple[int, str]], header: Row, rows: list[Row], file: str) -> FoundConstants:
    columns, said = _columns(header, file), Said()
    if rows and not rows[0].cell(columns["name"]).strip("-") and not re.search("[0-9]", rows[0].text):
        pairs = zip_longest(header.cells, rows.pop(0).cells, fillvalue="")  # a row of units
        header = Row(header.line, [f"{heading} ({unit})" if unit else heading for heading, unit in pairs])
    for index, heading in enumerate(header.cells):
        if index not in columns.values() and _role(heading) != "remark":
            if _role(heading) is None and MAY_CHANGE_A_HEIGHT.search(heading):
                cause = f"The column {quoted(heading)} is not known, and it could change the heights."
                raise bad_input(cause, "If it does not, remove it.", file, header.line)
            said.passed_over.append(f"The column {in_quotes(heading)}")
    amplitude = header.cells[columns["amplitude"]]
    for unit in (each for word in words_in(amplitude)[1:] for each in units_in(word, LENGTH)):
        said.add("unit", unit, amplitude, header.line)
    found = FoundConstants(
        [], said, is_from_greenwich=says_greenwich(header.cells[columns["phase"]], header.line, file)
    )
    read_titles_of_constants([*titles, *((each.line, each.text) for each in rows if _is_a_footnote(each))], found, file)
    for row in with_decimal_points([each for each in rows if not _is_a_footnote(each)]):
        if len(row.cells) > len(header.cells):
            fix = "Save the table with commas or tabs between its columns, or with semicolons for decimal commas."
            raise bad_input("This row has more cells than the table has headings.", fix, file, row.line)
        written = WrittenConstant(row.line, *(row.cell(columns.get(each)) for each in _FIELDS))
        if (parts := _WITH_A_UNIT.fullmatch(written.amplitude)) and units_in(parts[2], LENGTH):
            said.add("unit", parts[2], written.amplitude, row.line)
            written = written._replace(amplitude=parts[1])
        found.rows.append(written._replace(phase=re.sub(r" ?(?:°|deg(?:rees)?)$", "", written.phase)))
    return found


def _is_a_footnote(row: Row) -> bool:
    """A row with only a constituent's name is not one, and nor is a row of figures that starts with #."""
    return row.is_comment or (len(row.cells) == 1 and len(re.findall(r"[^\W\d_]{2,}", row.cells[0])) > 1)


def _columns(header: Row, file: str) -> dict[str, int]:
    columns = {}
    for role in _FIELDS:
        found = [index for index, heading in enumerate(header.cells) if _role(heading) == role]
        if role == "phase" and found[1:]:
            found = [index for index in found if names_greenwich(header.cells[index])] or found
        if role == "name" and found[1:]:
            found = [index for index in found if "name" in words_in(header.cells[index])] or found
        if len(found) == 1:
            columns[role] = found[0]
        elif found or role != "speed":
            cause = f"This table of harmonic constants has {len(found) or 'no'} columns for the {role}."
            raise bad_input(cause, "Head them: name, amplitude (m), Greenwich phase.", file, header.line)
    return columns

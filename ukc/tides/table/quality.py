"""Tells which readings a table's own marks set aside."""

import re

from ukc.errors import BadValueError, quoted
from ukc.tides.doubts import BAD_QUALITY
from ukc.tides.table.cells import is_blank
from ukc.tides.table.grid import Column

_ONE_IS_BAD = r"[frlt]|(?:is )?(?:flat|suspect|bad|errors?|invalid|missing|fault[sy]?|rejected|spike|stuck|alarm)"
"""NOAA heads its flags F (flat), R (rate of change), and L or T (beyond a limit)."""
_ONE_IS_GOOD = r"(?:is )?(?:valid|good|ok|usable)|use(?:[ -]in[ -]analysis)?(?: flag)?"
_QUALITY = r"q[cafi]?|qual\w*|\w*flags?|flagged|kwaliteit\w*|validity|confidence|grade|qartod|güte|kvalitet"
_GOOD = re.compile(
    r"(?i)ok|good|g|high|valid(?:ated)?|verified|v|preliminary|provisional|p|pass(?:ed)?|(?:un)?checked|approved"
    r"|accepted|raw|correct|normal|final|measured|obs(?:erved)?|pre(?:dicted)?|not evaluated|probably good"
    r"|(?:un)?geprüft|gut|bon|goed|normale waarde"
)
_NOT_MEASURED = re.compile(
    r"(?i)\b(?:missing|no data|error|estimated?|interpolated|flat(?:lined?)?|maintenance|test)\b"
)
_OF_THE_GAUGE = re.compile(
    r"(?i)\b(?:sensor|gauge|logger|instrument|battery|calibrat|drift|outage|blocked|silted|broken)"
)
_IS_NO_MARK = r"o|i|inferred|day|week|month|year|phase|n|count|samples"
"""NOAA's O counts outlying samples, and its I marks a value that it has inferred and verified."""
_YES_AND_NO = {"true": "1", "yes": "1", "y": "1", "false": "0", "no": "0", "n": "0"}
_MOST_OF_THEM = 0.75


def is_about_quality(column: Column) -> bool:
    """By its heading; or, with none, by being nothing but single digits."""
    if column.is_left_out or column.kind == "empty":
        return False
    if not column.heading:
        return all(re.fullmatch("[0-9]", cell) for cell in column.sample) and column.mostly(lambda cell: cell in "012")
    is_yes_or_no = column.mostly(lambda cell: cell in ("0", "1") or cell.lower() in _YES_AND_NO)
    is_a_height = column.kind == "number" and column.mostly(lambda cell: re.search("[.,][0-9]*[1-9]|[0-9]{3}", cell))
    is_a_code = column.is_headed("status|code|mark") and column.kind == "number"
    is_an_alarm = column.is_headed("alarms?|faults?|errors?") and column.kind == "words"
    return (column.is_headed(f"{_ONE_IS_BAD}|{_ONE_IS_GOOD}") and is_yes_or_no) or (
        (column.mentions(_QUALITY) or is_a_code or is_an_alarm)
        and (not is_a_height or column.mostly(_are_several_flags))
    )


def _are_several_flags(cell: str) -> bool:
    return bool(re.fullmatch("[0-9]+(?:,[01])+", cell))


def says_it_is_bad(remark: str, *, is_rare: bool = True) -> bool:
    """On most rows, "gauge" only says where the readings came from."""
    return bool(
        BAD_QUALITY.search(remark) or _NOT_MEASURED.search(remark) or (is_rare and _OF_THE_GAUGE.search(remark))
    )


def check_is_no_other_mark(column: Column) -> None:
    """Under any heading, one digit that now and then gives way to another may be a flag."""
    digits = {cell: rows for cell, rows in column.counts.items() if not is_blank(cell)}
    if len(digits) < 2 or not all(re.fullmatch("[0-9]", cell) for cell in digits) or column.mentions(_IS_NO_MARK):
        return
    if max(digits.values()) >= _MOST_OF_THEM * len(column.cells):
        raise _not_known(column, sorted(digits, key=digits.__getitem__)[:-1])


def bad_marks(column: Column) -> set[str]:
    """A mark counts as good only where it is known to be, or is plainly the usual one."""
    marks = {cell: cell.removesuffix(".0") for cell in column.counts if not is_blank(cell)}
    if column.mostly(_are_several_flags):  # NOAA's, of which the first is no fault
        return {cell for cell in marks if not re.fullmatch("[0-9]+(?:,0)+", cell)}
    is_yes_or_no = all(mark.lower() in _YES_AND_NO for mark in marks.values())
    if is_yes_or_no:
        marks = {cell: _YES_AND_NO[mark.lower()] for cell, mark in marks.items()}
    if column.is_headed(_ONE_IS_GOOD) or (is_yes_or_no and not column.mentions(f"{_ONE_IS_BAD}|\\w*flag\\w*")):
        good = {"1"}
    elif column.is_headed(_ONE_IS_BAD) or is_yes_or_no:
        good = {"0"}
    else:
        good = _good_numbers(column, marks)
    bad = {cell for cell, mark in marks.items() if mark not in good and not _GOOD.fullmatch(mark)}
    unknown = [cell for cell in bad if not (marks[cell].isdigit() or says_it_is_bad(cell))]
    if 2 * sum(column.counts[cell] for cell in unknown) > len(column.cells):
        raise _not_known(column, sorted(unknown))
    return bad


def _good_numbers(column: Column, marks: dict[str, str]) -> set[str]:
    """Agencies agree that 3 and above are bad. Some write 0 for good and 1 for bad, and others 1 for good."""
    rows = {digit: sum(column.counts[cell] for cell, mark in marks.items() if mark == digit) for digit in "012"}
    if sum(column.counts[cell] for cell in marks) < len(column.cells) / 2:  # most rows have no mark at all
        return {"0"}
    if not (rows["0"] and rows["1"]):
        return {next((digit for digit in "012" if rows[digit]), "")}
    if column.is_headed("flags?|flagged"):
        return {"0"}
    usual = max("01", key=lambda digit: rows[digit])
    if rows[usual] < _MOST_OF_THEM * (rows["0"] + rows["1"]):
        raise _not_known(column, ["0", "1"])
    return {usual}


def _not_known(column: Column, marks: list[str]) -> BadValueError:
    return BadValueError(
        f"{column.name} looks like a quality mark, and it is not clear what {', '.join(map(quoted, marks[:5]))} means.",
        "Write 'good' or 'bad' in it. Or empty the values that are bad, and start its heading with #.",
    )

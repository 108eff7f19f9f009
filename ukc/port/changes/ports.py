"""Every change between two states of a port."""

from collections.abc import Iterator
from typing import Any

from ukc.plugins.catalogue import Catalogue
from ukc.port.changes.notices import notice_changes
from ukc.port.changes.policies import policy_changes
from ukc.port.changes.routes import route_changes
from ukc.port.changes.sentences import LAXER_RULES, MORE_WATER, Change, Wording
from ukc.port.changes.ships import ship_changes
from ukc.port.changes.tides import station_changes
from ukc.port.policy_tests import tests_of
from ukc.port.ports import Port
from ukc.reading.stored_files import AnyPath, files_in
from ukc.reading.tables import LARGEST_TABLE
from ukc.reading.text import read_file


def changes_between(old: Port | None, new: Port, now: float, catalogue: Catalogue) -> list[Change]:
    """They are changes of meaning, not of spelling or comments. Depths are compared from `now` on."""
    changes = [
        *_of_the_port(old, new),
        *route_changes(old, new, now),
        *notice_changes(old, new, now),
        *station_changes(old, new),
        *policy_changes(old, new, now, catalogue),
        *ship_changes(old, new),
        *_cosmetic(old, new),
    ]
    return list(dict.fromkeys(changes))


def _details(port: Port) -> dict[str, Any]:
    written = port.form.model_dump(mode="json", include={"name", "timezone", "chart_datum", "units", "position"})
    return {key: value for key, value in (written | {"zones": port.form.zones}).items() if value}


def _of_the_port(old: Port | None, new: Port) -> Iterator[Change]:
    words, details = Wording.of(new), _details(new)
    if old is None:
        yield Change(f"The port {details.pop('name')} is set up, with {words.summary(details)}.")
        return
    for key, clause in words.differences(_details(old), details):
        if key == "chart datum":
            warning = f"Every depth and tide is now taken as being on {new.form.chart_datum}. None is converted."
            yield Change(f"The port: {clause}.", MORE_WATER, warning)
        elif key == "timezone":
            warning = f"Typed times, and rules on hours and dates, are now read in {new.form.timezone}."
            yield Change(f"The port: {clause}.", LAXER_RULES, warning)
        else:
            yield Change(f"The port: {clause}.", is_cosmetic=key == "units")


def _content(path: AnyPath | None) -> object:
    if path is None or not path.exists():
        return None
    return {each.name: _content(each) for each in files_in(path)} if path.is_dir() else read_file(path, LARGEST_TABLE)


def _cosmetic(old: Port | None, new: Port) -> Iterator[Change]:
    in_both = {e.policy.title for e in new.policies} & {e.policy.title for e in (old.policies if old else ())}

    def parts(port: Port | None) -> dict[str, object]:
        if port is None:
            return {}
        kept = (each for each in port.policies if each.policy.title in in_both)
        cases = {f"The test cases of {each.policy.title} are": tests_of(each.path) for each in kept}
        paths = {"The logo is": port.logo, "The report's templates are": port.templates, **cases}
        outlines = {f"The map of {name} is": (e.frame, e.depths.tobytes()) for name, e in port.outlines.items()}
        return {what: content for what, path in paths.items() if (content := _content(path))} | outlines

    before, after = parts(old), parts(new)
    for what in (each for each in before | after if before.get(each) != after.get(each)):
        yield Change(
            f"{what} {'removed' if what not in after else 'changed' if what in before else 'added'}.", is_cosmetic=True
        )

"""A port's files: starting them, reading them, and what a form needs to know of them."""

from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from ukc.api.catalogue import load_shipped_policies
from ukc.engine.depth_words import dangers_in_words as dangers_in_words
from ukc.model.base import Model
from ukc.model.depth_sources import DepthSource as DepthSource
from ukc.model.depths import NO_DEPTH_YET as NO_DEPTH_YET
from ukc.model.leg import is_a_part_of as is_a_part_of
from ukc.model.ship import Ship as Ship
from ukc.model.transit import Transit as Transit
from ukc.plugins.catalogue import Catalogue, installed_catalogue
from ukc.port import schemas
from ukc.port.ports import Port as Port, read_port
from ukc.port.questions import Question as Question, questions_of
from ukc.port.route_import import importing
from ukc.port.route_import.route_files import ImportedRoute
from ukc.port.starters import write_starters as write_starters
from ukc.port.stations import PortError as PortError
from ukc.port.watching import WatchedPort as WatchedPort, tide_warnings as tide_warnings, zone_warning as zone_warning
from ukc.reading.storage import check_absent, write_file


def load_port(path: Path) -> Port:
    return read_port(path, installed_catalogue())


def schema_of(kind: str) -> dict[str, Any]:
    if kind != "record":
        return schemas.schema_of(kind)
    from ukc.record.records import record_schema

    return record_schema()


def import_route(file: Path, out: Path | None, *, route: str | None = None, sheet: str | None = None) -> ImportedRoute:
    imported = importing.import_route(file, route, sheet)
    if out:
        check_absent([out])
        write_file(out, imported.as_yaml())
    return imported


def questions_for(port: Port) -> list[Question]:
    return _questions_for(port, installed_catalogue())


@lru_cache(maxsize=4)
def _questions_for(port: Port, catalogue: Catalogue) -> list[Question]:
    return questions_of([each.policy for each in port.policies], catalogue)


@cache
def questions_of_shipped_policies() -> dict[str, list[Question]]:
    """With no port, her position is asked for too wherever daylight matters."""
    return {
        name: questions_of([policy], installed_catalogue(), with_position=True)
        for name, policy in load_shipped_policies().items()
    }


def prepare_for_threads() -> None:
    Model.build_all()

"""The port as it stands: its routes and notices, its ships, its policies, and its history."""

import time
from typing import Any, NamedTuple

from fastapi import APIRouter, Request, Response

from ukc.api import editing, register
from ukc.api.catalogue import installed_catalogue, load_shipped_policies
from ukc.api.editing import Wording, notice_in_words, routes
from ukc.api.ports import NO_DEPTH_YET, DepthSource, Port, dangers_in_words
from ukc.desk.editors.base import address
from ukc.desk.editors.policies import review_blocks
from ukc.desk.rendering import as_json, page
from ukc.desk.state import TheDesk
from ukc.quantities.feet import lengths_in
from ukc.quantities.times import written_day
from ukc.report.policy_words import policy_blocks, rule_sentences

router = APIRouter()
SHIPS_ON_A_PAGE, REVISIONS_ON_A_PAGE = 25, 10


class Step(NamedTuple):
    title: str
    address: str
    is_done: bool


def steps_of_setting_up(port: Port | None) -> list[Step]:
    """A port whose legs all have a fixed level needs no tide."""
    return [
        Step("Name, time zone, datum and units", address("details"), port is not None),
        Step("A tide", address("tide"), bool(port and (port.form.tide_stations or port.form.routes))),
        Step("A route, typed or from an ECDIS", address("route"), bool(port and port.form.routes)),
        Step(
            "Rules, from a shipped policy",
            address("shipped-policy"),
            bool(port and any(e.policy.rules for e in port.policies)),
        ),
    ]


def _source(source: DepthSource | None) -> str:
    if source and source.files:
        return f"from {source.files[0].name}"
    return f"typed by {source.typed_by}" if source and source.typed_by else "typed"


def _route_tables(port: Port, now: float) -> dict[str, list[dict[str, Any]]]:
    words = Wording.of(port)
    tables: dict[str, list[dict[str, Any]]] = {route: [{} for _ in legs] for route, legs in port.routes.items()}
    for name, water in routes.waters(port, now).items():
        for route, index in water.places:
            leg = port.routes[route][index].as_charted_at(now)
            shoal = leg.shoal_at(now)
            tables[route][index] = {
                "water": name,
                "name": leg.name,
                "length": "a stay" if leg.is_berth else words.value("distance", f"{leg.distance} m"),
                "depth": "none yet" if leg.depth == NO_DEPTH_YET else words.length(leg.depth),
                "shoal": shoal and f"{words.length(shoal.depth)} by notice",
                "dangers": dangers_in_words(leg.dangers_at(now)),
                "later": [
                    f"{words.length(e.depth)} from {words.moment(e.from_.timestamp())}" for e in leg.later_depths
                ],
                "survey": ", ".join(filter(None, (written_day(leg.surveyed) if leg.surveyed else "", leg.catzoc))),
                "source": _source(leg.source_of_depth) if leg.depth_source else "",
                "channel": leg.channel.type if leg.channel else "",
                "tide": leg.tide or f"fixed, {words.length(leg.water_level or 0)}",
            }
    return tables


@router.get("/port")
def port_page(request: Request, desk: TheDesk) -> Response:
    port, now = desk.port, time.time()
    steps = [] if desk.port_file else steps_of_setting_up(port)
    notices = [
        (
            each,
            notice_in_words(each, Wording.of(port)),
            "ended" if each.has_ended(now) else "coming" if each.from_.timestamp() > now else "in force",
        )
        for each in (port.form.notices if port else ())
        if port
    ]
    return page(
        request,
        "port",
        port=port,
        steps=[] if all(each.is_done for each in steps) else steps,
        routes=_route_tables(port, now) if port else {},
        notices=notices,
    )


@router.get("/port/history")
def history_page(request: Request, desk: TheDesk, up_to: int | None = None) -> Response:
    newest = 0 if desk.port_file else register.last_revision(desk.office)
    last = newest if up_to is None else max(min(up_to, newest), 0)
    revisions = register.history(desk.office, last - REVISIONS_ON_A_PAGE + 1, last)
    doubts, older = register.doubts_about(desk.office, revisions), max(last - REVISIONS_ON_A_PAGE, 0)
    return page(request, "history", revisions=revisions[::-1], doubts=doubts, older=older)


@router.get("/ships")
def ships_page(request: Request, desk: TheDesk, find: str = "", start: int = 0) -> Response:
    port, start = desk.port, max(start, 0)
    names = port.ships.in_order if port else []
    if port and (wanted := find.strip().casefold()):
        names = [
            e
            for e in names
            if wanted in e.casefold() or wanted.removeprefix("imo").strip() == port.ships.imo_numbers[e]
        ]
    shown = [(each, port.ships.imo_numbers[each]) for each in names[start : start + SHIPS_ON_A_PAGE] if port]
    following = start + SHIPS_ON_A_PAGE if names[start + SHIPS_ON_A_PAGE :] else None
    return page(request, "ships", port=port, ships=shown, count=len(names), following=following, values={"find": find})


@router.get("/ships/names")
def ship_names(desk: TheDesk) -> Response:
    """For the suggestions in the transit form, which is too slow with a large fleet written into it."""
    return as_json(port.ships.in_order if (port := desk.port) else [])


@router.get("/policy")
def policy_page(request: Request, desk: TheDesk) -> Response:
    catalogue, port = installed_catalogue(), desk.port
    if port is None:
        cards = [policy_blocks(each, catalogue) for each in load_shipped_policies().values()]
        return page(request, "cards", title="Policy", cards=cards)
    policies = []
    for each in port.policies:
        with lengths_in(port.form.units):
            about, _, *others = policy_blocks(each.policy, catalogue)
        review = editing.review_of(port, str(each.path))
        findings, _ = review_blocks(review)
        rules = rule_sentences(each.policy, catalogue)
        parts = {"about": about, "rules": rules, "others": others, "findings": findings, "review": review}
        policies.append({"path": str(each.path), "title": each.policy.title, **parts})
    return page(request, "policy", policies=policies)

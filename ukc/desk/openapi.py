"""The API's description, made from the classes that its requests and answers come from."""

import json
from collections.abc import Sequence
from typing import Any

from fastapi import FastAPI
from pydantic import TypeAdapter

from ukc.api.archive import Listing
from ukc.api.corrections import Hindsight
from ukc.api.gauges import GaugeStatus, PostedReadings
from ukc.api.plans import Assessment, DraughtLimit, SpeedLimit, Window
from ukc.api.ports import schema_of
from ukc.api.rechecks import Recheck
from ukc.api.verifying import Verification
from ukc.errors import Problem

_AT = "#/components/schemas/"
_FAILURES = {
    "401": "No token, or not a valid one",
    "403": "The account's role may not do this",
    "404": "No such entry",
    "409": "It does not fit what the archive or the port now holds",
    "413": "The body is too large",
    "422": "Bad input; each error names its field",
    "503": "The archive or the port's files cannot be used",
}
_TEXT = {"type": "string"}
_FILE = {"schema": {"type": "string", "format": "binary"}}
_EXAMPLE = {
    "ship": {
        "name": "Example Trader",
        "lpp": "118 m",
        "beam": "17.1 m",
        "draught": "7.76 m",
        "block_coefficient": 0.667,
    },
    "policy": "net-1.0m",
    "departure": "2027-01-15T06:30+01:00",
    "legs": [
        {
            "name": "Roads",
            "distance": "2 NM",
            "depth": "10 m",
            "water_level": "0 m",
            "speed": "8 kn",
            "channel": "unrestricted",
        }
    ],
}


def _named(name: str) -> dict[str, str]:
    return {"$ref": _AT + name}


def _json(name: str) -> dict[str, Any]:
    return {"application/json": {"schema": _named(name)}}


def described(
    answer: str | None, sends: str | None = None, statuses: Sequence[int] = (200,), *, public: bool = False
) -> dict[str, Any]:
    """A route's arguments that describe it. Bodies are read by ukc's own readers, so FastAPI cannot tell."""
    content = _json(answer) if answer else {"text/html": _FILE, "application/pdf": _FILE}
    responses = {str(status): {"description": "Done", "content": content} for status in statuses}
    responses |= {status: {"description": why, "content": _json("Errors")} for status, why in _FAILURES.items()}
    extra: dict[str, Any] = {"security": [] if public else [{"token": []}]}
    if sends:
        body: dict[str, Any] = {"application/octet-stream": _FILE} if sends == "report" else _json(sends)
        if sends == "Transit":
            body["application/json"]["example"] = _EXAMPLE
        extra["requestBody"] = {"required": True, "content": body}
    return {"responses": responses, "openapi_extra": extra}


def _object(**properties: Any) -> dict[str, Any]:
    return {"type": "object", "properties": properties, "required": list(properties)}


def _list_of(items: dict[str, Any]) -> dict[str, Any]:
    return {"type": "array", "items": items}


def description(app: FastAPI) -> dict[str, Any]:
    transit = json.loads(json.dumps(schema_of("transit")).replace("#/$defs/", _AT))
    del transit["$schema"]
    schemas: dict[str, Any] = {**transit.pop("$defs"), "Transit": transit}
    for kind in (
        Assessment,
        Window,
        DraughtLimit,
        SpeedLimit,
        Listing,
        Hindsight,
        Recheck,
        Verification,
        Problem,
        GaugeStatus,
    ):
        schema = TypeAdapter(kind).json_schema(ref_template=_AT + "{model}", mode="serialization")
        schemas |= {**schema.pop("$defs", {}), kind.__name__: schema}
    posted = PostedReadings.model_json_schema(ref_template=_AT + "{model}")
    schemas |= {**posted.pop("$defs"), "PostedReadings": posted}
    rule = schemas["RuleResult"]
    for key in ("required", "actual", "margin"):  # these end in the rule's unit
        rule["required"].remove(key)
        rule.setdefault("patternProperties", {})[f"^{key}(_|$)"] = rule["properties"].pop(key)
    schemas["Assessment"]["properties"].update(fingerprint=_TEXT, standing_beside=_list_of(_TEXT))
    entry = _object(
        followed_by=_list_of(_TEXT),
        standing_beside=_list_of(_TEXT),
        files=_list_of(_TEXT),
        card={"type": ["string", "null"]},
        record={"type": "object"},
    )
    schemas |= {
        "Errors": _object(errors=_list_of(_named("Problem"))),
        "Windows": _object(windows=_list_of(_named("Window")), notes=_list_of(_TEXT)),
        "Limits": {"allOf": [_named("DraughtLimit"), _object(legs=_list_of(_named("SpeedLimit")))]},
        "Entry": {"allOf": [_named("Listing"), _named("Hindsight"), _named("Recheck"), entry]},
        "Entries": _object(
            entries=_list_of({"allOf": [_named("Listing"), _named("Recheck")]}), next={"type": ["integer", "null"]}
        ),
        "RecheckedEntry": {"allOf": [_object(id=_TEXT), _named("Recheck")]},
        "Rechecks": _object(clearances=_list_of(_named("RecheckedEntry"))),
        "Supersession": _object(transit=_named("Transit"), reason=_TEXT),
        "Dispensation": _object(reason=_TEXT, conditions=_list_of(_TEXT)),
        "Gauge": {"allOf": [_named("GaugeStatus"), _object(set_aside=_list_of(_object(at=_TEXT, reason=_TEXT)))]},
        "Revocation": _object(reason=_TEXT),
    }
    token = {"type": "http", "scheme": "bearer", "description": "From 'ukc users token'."}
    return app.openapi() | {"components": {"schemas": schemas, "securitySchemes": {"token": token}}}

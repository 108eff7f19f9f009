"""JSON Schemas for editors. They help with keys; only reading a file checks its units and sense."""

from typing import Any

from ukc.model.base import Model
from ukc.model.policy import Policy
from ukc.model.ship import Ship
from ukc.port.forms import PortForm, RouteForm, TransitForm
from ukc.port.policy_tests import PolicyTests

FORMS: dict[str, type[Model]] = {
    "transit": TransitForm,
    "ship": Ship,
    "port": PortForm,
    "route": RouteForm,
    "policy": Policy,
    "policy-tests": PolicyTests,
}
_SINGLE = {"type": ["string", "number", "boolean"]}
_HAVE_SHORT_FORMS = ("Draughts", "Channel", "TideForm", "PortsTide", "CurrentForm", "PortsCurrent", "FormulaChoice")


def schema_of(kind: str) -> dict[str, Any]:
    schema: dict[str, Any] = _loosened(FORMS[kind].model_json_schema())
    parts = schema.get("$defs", {})
    for name in parts.keys() & _HAVE_SHORT_FORMS:
        parts[name] = {"anyOf": [parts[name], {"type": "string"}]}
    for name in parts.keys() & {"Condition", "RouteForm", "Fact"}:
        parts[name] = {"anyOf": [parts[name], _SINGLE, {"type": "array"}]}
    if kind == "policy":
        rows = parts["Table"]["properties"]["rows"]
        rows["anyOf"] = [{"type": "array", "items": {"type": "array"}}, {"type": "object"}]
    if kind == "ship":
        schema["required"].remove("draught")
    if kind == "transit":
        start = {"file": "a ship file to start from", "known": "one of the port's ships to start from"}
        keys = {key: {"type": "string", "description": about} for key, about in start.items()}
        ship = parts["Ship"] | {"properties": parts["Ship"]["properties"] | keys}
        ship["anyOf"] = [{"required": ship.pop("required")}, *({"required": [key]} for key in start)]
        parts["Ship"] = {"anyOf": [ship, {"type": "string"}]}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema, "title": f"ukc {kind}"}


def _loosened(part: Any, key: str = "") -> Any:
    """Without pydantic's titles and SI defaults, and with one value allowed for a list of one."""
    if isinstance(part, list):
        return [_loosened(each, key) for each in part]
    if not isinstance(part, dict):
        return part
    is_mapping = key in ("properties", "$defs")
    loose = {
        name: _loosened(each, key if name == "anyOf" else name)
        for name, each in part.items()
        if is_mapping or name not in ("title", "default")
    }
    if not is_mapping and loose.get("type") == "array" and key not in ("legs", "rules", "cases", "zones"):
        about = {"description": loose.pop("description")} if "description" in loose else {}
        return about | {"anyOf": [loose, _SINGLE]}
    return loose

"""What programs can depend on. Lines may be added to public-surface.txt, but a released one is never removed."""

import dataclasses
import inspect
import runpy
import shutil
from pathlib import Path

import ukc
from support import EXAMPLE_PORT, REFERENCE, ROOT, series
from support.desk import routes_of
from support.gauges import with_gauge
from support.places import HERE
from support.s57 import feature
from support.surveyed_ports import chart, wreck, write_port
from ukc.desk.app import create_app
from ukc.desk.openapi import description
from ukc.desk.state import Desk
from ukc.office.issuing import Office

PINNED = Path(__file__).with_name("public-surface.txt")
TOOL = runpy.run_path(str(ROOT / "tools" / "write_reference.py"))
TRANSIT = EXAMPLE_PORT / "transit.yaml"
FAULTS = ROOT / "tests" / "faults"
PERIOD = ("--from", "2027-01-15", "--to", "2027-01-15")
DECIDED = ("--by", "HM", "--reason", "Because", "--no-pdf")
RUNS = {
    "check": [
        (TRANSIT, "--at", "2027-01-15T11:40Z"),
        (EXAMPLE_PORT / "traffic.csv", "--port", EXAMPLE_PORT / "port.yaml"),
        ("none",),
    ],
    "clear": [(TRANSIT, "--no-pdf"), (TRANSIT, "--no-pdf", "--at", "2027-01-15T11:40Z")],
    "windows": [(TRANSIT, *PERIOD)],
    "max-draught": [(TRANSIT,), (TRANSIT, *PERIOD)],
    "max-speed": [(TRANSIT,)],
    "tide": [(EXAMPLE_PORT / "tide.csv", "--at", "2027-01-15T00:00Z", *PERIOD)],
    "gauge": [("--port", "gauged/port.yaml")],
    "gauge token": [("--port", "gauged/port.yaml")],
    "margins tide-prediction": [("seen.csv", "--predicted", EXAMPLE_PORT / "tide.csv")],
    "margins curve-allowance": [(EXAMPLE_PORT / "tide.csv",)],
    "recheck": [()],
    "dispense": [(2, *DECIDED, "--condition", "Tugs")],
    "revoke": [(1, *DECIDED)],
    "port import": [(EXAMPLE_PORT / "port.yaml", *DECIDED[:4])],
    "port history": [()],
    "survey": [("ZZ5TEST1.000", "--along", HERE.along((0, 0), (900, 0)), "--half-width", "50 m")],
    "route survey": [("In", "ZZ5TEST1.000", "--port", "port.yaml", "--clearance-level", "4 m")],
    "port export": [("exported",)],
    "archive get": [(1, "--out", "one")],
    "archive list": [()],
    "archive show": [(3,)],
    "archive checkpoint": [()],
    "archive backup": [("backup.zip",)],
    "verify": [("one",)],
    "replay": [("one",)],
    "audit": [()],
    "errata": [()],
    "keys list": [()],
    "formulas": [()],
    "quantities": [()],
    "policies": [()],
    "policy show": [("net-1.0m",)],
    "policy check": [("net-1.0m",), (FAULTS / "swell" / "expired.yaml",)],
    "policy test": [("net-1.0m",)],
    "plugin check": [("norrbin",)],
    "compare": [(TRANSIT,)],
    "sensitivity": [(TRANSIT, "--tide", "0.1 m", "--depth", "0.1 m", "--samples", 64)],
    "validate": [(REFERENCE / "kcs-measured.csv",)],
    "calibrate": [(REFERENCE / "kcs-measured.csv", "--formula", "slender-body")],
    "boundary-layer": [("--length", "100 m", "--speed", "5 kn")],
}


def keys_in(data, path=""):
    if isinstance(data, list):
        return {key for each in data for key in keys_in(each, f"{path}[]")}
    if not isinstance(data, dict) or path.endswith(
        (".quantities", ".counts", ".ranges")
    ):  # those keys depend on the input
        return set()
    return {key for name, value in data.items() for key in (f"{path}.{name}", *keys_in(value, f"{path}.{name}"))}


def python_names():
    for name in ukc.__all__:
        yield f"python {name}"
        thing = getattr(ukc, name)
        if isinstance(thing, type) and dataclasses.is_dataclass(thing):
            members = {*(each.name for each in dataclasses.fields(thing)), *dir(thing)}
            yield from (f"python {name}.{each}" for each in members if not each.startswith("_"))
        if inspect.isfunction(thing) or name in (
            "Erratum",
            "Limit",
            "Example",
            "Squat",
            "TideRow",
            "TideTable",
            "Problem",
            "Unit",
        ):
            for place, each in enumerate(inspect.signature(thing).parameters.values()):
                position = "keyword" if each.kind == each.KEYWORD_ONLY else place
                need = "required" if each.default is each.empty else "optional"
                yield f"python {name}({each.name}) {position} {need}"


def surface(run, home):
    yield from python_names()
    for path, command in TOOL["commands"]():
        names = [name for each in command.params for name in (*each.opts, *each.secondary_opts) if name.startswith("-")]
        yield f"command {path}"
        yield from (f"command {path} {name}" for name in names)
    app = create_app(Desk(Office(home), None))
    yield from (f"route {each}" for each in routes_of(app))
    for path, methods in description(app)["paths"].items():
        yield from (
            f"route {m.upper()} {path} {p['name']}" for m, about in methods.items() for p in about.get("parameters", ())
        )
    for model in TOOL["_GROUPS"].values():
        yield from (f"file {model.__name__} {field.alias or name}" for name, field in model.model_fields.items())
    series("seen.csv", [4.1, 3.4, 2.5])
    with_gauge(shutil.copytree(EXAMPLE_PORT, Path("gauged")), "own")
    chart(wreck(), feature("BRIDGE", (480, -200, 520, 200), VERCLR=30))
    write_port()
    for command, runs in RUNS.items():
        for arguments in runs:
            given = [
                next(Path("one").iterdir()) if each == "one" and command != "archive get" else each
                for each in arguments
            ]
            yield from (f"json {command} {key}" for key in keys_in(run(*command.split(), *given, "--json").json))
    for listing, key in (("formulas", "id"), ("policies", "id"), ("quantities", "name")):
        yield from (f"{listing} {each[key]}" for each in run(listing, "--json").json[listing])


def test_the_public_surface_is_as_pinned(run, home, three_days_before):
    now, pinned = set(surface(run, home)), set(PINNED.read_text(encoding="utf-8").splitlines())
    Path("public-surface.txt").write_text("".join(f"{line}\n" for line in sorted(now)), encoding="utf-8")
    assert sorted(pinned - now) == [], "programs depend on these"
    assert sorted(now - pinned) == [], f"if these are meant to be public, pin {Path('public-surface.txt').resolve()}"

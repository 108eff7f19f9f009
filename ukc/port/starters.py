"""The files that `ukc init` writes."""

import json
from pathlib import Path

import ukc_example_port
import ukc_templates
from ukc.port.schemas import schema_of
from ukc.reading.storage import check_absent, write_file

EXAMPLE_PORT = Path(ukc_example_port.__file__).parent
_STARTER = Path(ukc_templates.__file__).parent / "starter"


def write_starters(folder: Path, *, whole_port: bool) -> list[Path]:
    source = EXAMPLE_PORT if whole_port else _STARTER
    contents: dict[Path, str | bytes] = {folder / each.name: each.read_bytes() for each in source.glob("*.tif")}
    schemas: dict[Path, str] = {}
    for path in sorted(each for each in source.rglob("*") if each.suffix in (".yaml", ".csv", ".svg")):
        name, text = path.relative_to(source), path.read_text(encoding="utf-8")
        if path.suffix == ".yaml":
            kind = "ship" if name.parent.name == "ships" else path.stem.replace(".", "-")
            schema = f"schemas/{kind}.schema.json"
            schemas[folder / schema] = json.dumps(schema_of(kind), indent=1)
            text = f"# yaml-language-server: $schema={'../' * len(name.parent.parts)}{schema}\n{text}"
        contents[folder / name] = text
    check_absent(contents)
    return [write_file(path, text) for path, text in {**contents, **schemas}.items()]

"""Plain data as YAML that people can read."""

import io
import json
from typing import Any

from ruamel.yaml import YAML


def as_yaml(data: Any) -> bytes:
    writer, text = YAML(typ="safe", pure=True), io.StringIO()
    writer.default_flow_style, writer.allow_unicode, writer.width = False, True, 100_000
    writer.representer.sort_base_mapping_type_on_output = False
    writer.dump(unshared(data), text)
    return text.getvalue().encode()


def unshared(data: Any) -> Any:
    """A copy in which each use of a YAML alias stands by itself."""
    return json.loads(json.dumps(data))

"""Prints pip constraints that hold every runtime dependency to the oldest version that pyproject.toml allows."""

import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
names = ("pdf", "web", "analysis", "charts", "postgresql")
extras = [each for name in names for each in project["optional-dependencies"][name]]
for requirement in (*project["dependencies"], *extras):
    name, _, lowest = requirement.partition(">=")
    if lowest:
        print(f"{name.partition('[')[0]}=={lowest}")

PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
DEMO := build/demo
AXE := build/axe/node_modules/axe-core/axe.min.js

.PHONY: demo test test-lowest lint docs

demo: export UKC_HOME := $(DEMO)/home
demo: export UKC_DATABASE_URL :=
demo: $(VENV)/.pdf
	rm -rf $(DEMO)
	$(BIN)/ukc clear examples/cargo-ship-in-canal.yaml --out $(DEMO)/canal --by Demonstration
	$(BIN)/ukc verify $(DEMO)/canal/*.html
	@echo
	$(BIN)/ukc clear examples/ukc_example_port/transit.yaml --out $(DEMO)/port --by Demonstration
	$(BIN)/ukc verify $(DEMO)/port/*.html

test: $(VENV)/.all,dev $(AXE)
	$(BIN)/python -m pytest -n auto $(ARGS)

# The same tests, with the oldest version of each dependency that pyproject.toml allows.
test-lowest: $(VENV)/.all,dev $(AXE)
	$(BIN)/python tools/lowest_versions.py > $(VENV)/lowest.txt
	$(PYTHON) -m venv $(VENV)-lowest
	$(VENV)-lowest/bin/python -m pip install --quiet --disable-pip-version-check -c $(VENV)/lowest.txt -e ".[all,test]"
	$(VENV)-lowest/bin/python -m pytest -n auto -m "not installs" -k "not schemathesis" $(ARGS)

lint: $(VENV)/.all,dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/.all,dev
	$(BIN)/python tools/write_reference.py

# Without npm, the tests of accessibility skip.
$(AXE):
	-npm install --silent --no-save --no-package-lock --no-audit --ignore-scripts --prefix build/axe axe-core@4.10.3

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# The stamp's name lists the extras that are installed.
$(VENV)/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	touch $@

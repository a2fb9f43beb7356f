PYTHON ?= python3
BIN := .venv/bin
# Flags for `grader serve` or pytest, as in: make serve ARGS="--port 9000"
ARGS ?=
# What installs packages. PIP="uv pip" is ten times as fast.
PIP ?= $(@D)/bin/python -m pip
INSTALL = VIRTUAL_ENV="$(CURDIR)/$(@D)" $(PIP) install --quiet
# Lints and formats the scripts and styles. Only `make lint` and `make format` need Node.
BIOME = npx --yes @biomejs/biome@2.6.12

# A third process uses the time that two spend waiting.
PYTEST = $(BIN)/pytest -n 3 --dist loadgroup --no-loadscope-reorder $(ARGS)
USUAL = not packaging and not thorough

.PHONY: serve test test-system test-all lint format lock openedx

serve: .venv/run.installed
	@exec $(BIN)/grader serve --demo $(ARGS)

# The engine, and the service on threads of the tests' own processes.
test: .venv/dev.installed
	$(PYTEST) -m 'not system and $(USUAL)'

# Real servers and workers, PostgreSQL, Redis and the browser.
test-system: .venv/dev.installed
	$(PYTEST) -m 'system and $(USUAL)'

# Both in one run, in which the short tests fill the time that the last system tests leave.
test-all: .venv/dev.installed
	$(PYTEST) -m '$(USUAL)'

lint: .venv/dev.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIOME) ci --error-on-warnings

format: .venv/dev.installed
	$(BIN)/ruff format .
	$(BIOME) check --write

# Open edX's LTI code, which the tests run as a platform. It is AGPL, and so has a venv of its own.
openedx: .venv-openedx/installed

# Pins what pyproject.toml asks for, for every platform. Needs uv.
lock:
	uv pip compile -q --universal --python-version 3.11 --no-header --no-annotate pyproject.toml --extra dev -o requirements/dev.txt
	uv pip compile -q --universal --python-version 3.11 --no-header --no-annotate pyproject.toml -c requirements/dev.txt -o requirements/run.txt
	uv pip compile -q --universal --python-version 3.11 --no-header --no-annotate requirements/openedx.in -o requirements/openedx.txt

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit("Python 3.11 or later is needed; name one with PYTHON=..." if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv

.venv/%.installed: requirements/%.txt pyproject.toml | $(BIN)/python
	$(INSTALL) --requirement $<
	$(INSTALL) --no-deps --editable .
	@touch $@

.venv-openedx/installed: requirements/openedx.txt | $(BIN)/python
	$(BIN)/python -m venv .venv-openedx
	$(INSTALL) --requirement $<
	@touch $@

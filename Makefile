PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench chromium

run: .venv/.has-run
	$(BIN)/geo-es

test: chromium
	$(BIN)/pytest

lint: .venv/.has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/vulture

bench: chromium
	$(BIN)/python -m benchmarks

chromium: .venv/.has-dev
	sh scripts/ensure_chromium.sh $(BIN)/python

.venv/.has-run: pyproject.toml requirements.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.has-dev: .venv/.has-run
	$(BIN)/python -m pip install --quiet --editable ".[test,lint,bench]"
	touch $@

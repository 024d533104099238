PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench chromium wsjtx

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

# Optional, and for Linux: needs root, and Debian's wsjtx xvfb pulseaudio pulseaudio-utils sox iproute2.
wsjtx: .venv/.has-run
	unshare --net $(BIN)/python -m scripts.try_wsjtx

chromium: .venv/.has-dev
	sh scripts/ensure_chromium.sh $(BIN)/python

.venv/.has-run: pyproject.toml requirements.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.has-dev: .venv/.has-run
	$(BIN)/python -m pip install --quiet --editable ".[test,lint,bench]"
	touch $@

PYTHON ?= python3
BIN := .venv/bin
LOWEST := build/lowest

.PHONY: run test lowest lint bench chromium wsjtx

run: .venv/.has-run
	$(BIN)/geo-es

# The workers fill the cores, so numpy's own threads would only wait for one.
# Bytecode is kept even where a container forbids it, or each process that the tests start would compile geo-es anew.
test: chromium
	PYTHONDONTWRITEBYTECODE= OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses auto --dist worksteal

# Optional: the tests, or those named in TESTS, with the lowest version allowed of each requirement. Use Python 3.11.
lowest:
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/python -m pip install --quiet --editable ".[test]" $$(sed -nE 's/^([^#]+)>=([^,]+).*/\1==\2/p' requirements.txt)
	sh scripts/ensure_chromium.sh $(LOWEST)/bin/python
	$(LOWEST)/bin/pytest $(TESTS)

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

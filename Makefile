PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint types drift generate conformance benchmarks

# Simulate a model and run a COMBINE archive; the tables and plots go to results/.
demo: $(VENV)/.all
	mkdir -p results
	$(BIN)/sbmlforge simulate examples/oscillator.xml --end 100 --steps 400 \
		-o results/oscillator.csv --plot results/oscillator.png
	$(BIN)/sbmlforge run examples/study -o results/study

test: lint types drift
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n auto --maxprocesses 8 --dist worksteal

lint: $(VENV)/.dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check

types: $(VENV)/.dev
	$(BIN)/mypy

drift: $(VENV)/.dev
	$(BIN)/sbmlforge generate --check

generate: $(VENV)/.all
	$(BIN)/sbmlforge generate

conformance: $(VENV)/.dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m tests.conformance --jobs 2

benchmarks: $(VENV)/.dev
	$(BIN)/python -m benchmarks

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# A stamp for each extra that is installed.
$(VENV)/.all $(VENV)/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$(@F:.%=%)]"
	touch $@

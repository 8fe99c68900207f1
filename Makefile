# Every target makes what it needs in .venv, from passagemath's wheels.
PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
DOCTESTED := sage_stoimenow README.md $(wildcard doc/*.rst)

export PATH := $(BIN):$(PATH)
export PYTHONPATH := $(CURDIR)/doc
export JUPYTER_PATH := $(CURDIR)/doc/jupyter

.PHONY: demo test doctest lint doc worksheet bench certify shell notebook clean

demo: $(VENV)/.base
	@$(BIN)/python doc/demo.py

test: doctest
	$(BIN)/python -m pytest

doctest: $(VENV)/.dev
	$(BIN)/python tests/run_doctests.py $(DOCTESTED)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

doc: $(VENV)/.dev
	$(BIN)/sphinx-build -q -W -n --keep-going -E -b html doc doc/_build/html
	@echo "Open doc/_build/html/index.html"

worksheet: $(VENV)/.dev
	$(BIN)/python tests/run_worksheet.py

bench: $(VENV)/.dev
	$(BIN)/python tests/benchmarks/run.py $(ONLY)

certify: $(VENV)/.base
	$(BIN)/python tests/certify_sampler.py

shell: $(VENV)/.base
	@SAGE_STARTUP_FILE=$(CURDIR)/doc/sage_prompt.py $(BIN)/sage -q

notebook: $(VENV)/.notebook
	$(BIN)/jupyter notebook $(JUPYTER_FLAGS) doc/worksheet.ipynb

clean:
	rm -rf build dist doc/_build doc/_figures *.egg-info

$(VENV)/.base: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "passagemath needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --prefer-binary --editable ".[passagemath]"
	@touch $@

$(VENV)/.dev: $(VENV)/.base
	$(BIN)/python -m pip install --quiet --prefer-binary --editable ".[dask,dev]"
	@touch $@

$(VENV)/.notebook: $(VENV)/.base
	$(BIN)/python -m pip install --quiet --prefer-binary --editable ".[notebook]"
	@touch $@

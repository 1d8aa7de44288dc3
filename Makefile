PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
# The MicroPython stubs replace the standard library's, so they stay out of the import path.
STUBS := $(VENV)/micropython-stubs
DEMO := build/demo

.PHONY: help demo test test-all lint bench dist check-wheel check-git clean

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile | expand -t 15

demo: $(VENV)/.plot ## Triangulate a made-up sample on the virtual board, verify it and draw it
	$(BIN)/python -m flashgeo_host._sample $(DEMO)
	$(BIN)/flashgeo run delaunay $(DEMO)/sensors.csv --device virtual --verify \
		-o $(DEMO)/delaunay.geojson --plot $(DEMO)/delaunay.png

test: $(VENV)/.dev ## Run the tests, apart from the long sweeps
	$(BIN)/pytest -n 2 --dist loadfile -m "not slow"

test-all: $(VENV)/.dev ## Run every test
	$(BIN)/pytest -n 2 --dist loadfile

lint: $(VENV)/.dev $(STUBS) ## Check style, format and types
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --config-file firmware/mypy.ini

bench: $(VENV)/.dev ## Measure speed and memory
	$(BIN)/python -m bench

dist: $(VENV)/.dev ## Build the wheel, the source archive and a mip package for each architecture
	rm -rf dist
	$(BIN)/python -m build --outdir dist .
	$(BIN)/python -m flashgeo_host._toolchain.mip dist/mip

check-wheel: dist ## Install the wheel outside the checkout and run it
	PYTHON=$(PYTHON) bash .ci/check-install "$(CURDIR)"/dist/*.whl

check-git: ## Install the last commit from its git URL and run it
	PYTHON=$(PYTHON) bash .ci/check-install "git+file://$(CURDIR)"

clean: ## Remove what the other targets made
	rm -rf $(VENV) build dist

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.plot $(VENV)/.dev: $(VENV)/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	touch $@

$(STUBS): | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --target $@ \
		'micropython-rp2-stubs==1.29.*'

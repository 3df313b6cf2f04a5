PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test check kernels lint bench

run: .venv/installed
	$(BIN)/cutsetviz app $(ARGS)

test: kernels
	$(BIN)/pytest --numprocesses 2 --dist worksteal $(ARGS)

check: lint kernels
	$(BIN)/pytest --numprocesses 2 --dist worksteal --ignore tests/browser $(ARGS)

# Once, or each test worker and each server would compile them at the same time.
kernels: .venv/installed-dev
	$(BIN)/python -c "from cutsetviz.sampling.samplers import warm_up; warm_up()"

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/biome ci --colors=off

bench: .venv/installed-bench
	$(BIN)/python -m benchmarks.peers $(ARGS)

.venv/installed: requirements.txt pyproject.toml
	$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'cutsetviz needs Python 3.11 or later: try make PYTHON=python3.13')"
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile --editable .
	touch $@

.venv/installed-%: .venv/installed
	$(BIN)/pip install --quiet --no-compile --editable ".[$*]"
	touch $@

.SECONDARY:

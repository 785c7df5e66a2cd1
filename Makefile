PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: run test test-cluster lint install

run: $(READY)
	$(BIN)/qcyt run $(ARGS)

test: $(READY)
	$(BIN)/pytest --quiet --numprocesses 2 --dist loadfile $(ARGS)

test-cluster: $(READY)
	$(BIN)/pytest --quiet -m cluster -rfEs $(ARGS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

install: $(READY)

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -c constraints.txt -e '.[dev]'
	touch $@

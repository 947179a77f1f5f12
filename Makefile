PYTHON ?= python3
BIN := .venv/bin
SOURCE := tmodrel_engine pipelines/tmodrel
STUDIES := $(basename $(notdir $(wildcard experiments/*.toml)))
# The number of cases of each study that `make reproduce` computes again, and their seed.
SAMPLE ?= 100
SEED ?= 0

.PHONY: install demo test lint studies reproduce

install: .venv/.installed

.venv/.installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[dev]'
	$(BIN)/python -m compileall -q $(SOURCE)
	touch $@

demo: install
	$(BIN)/tmodrel sweep experiments/demo.toml --out runs/demo
	$(BIN)/tmodrel report runs/demo --out runs/demo.html

test: install
	$(BIN)/python -m pytest -q -n 2 --dist worksteal

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Finished studies do no work. Status 3 means that a grid holds invalid cases, such as reducible curves.
studies: install
	for study in $(STUDIES); do \
		$(BIN)/tmodrel sweep experiments/$$study.toml --out results/$$study || [ $$? = 3 ] || exit; \
	done
	$(BIN)/python experiments/summarise.py

# Every study is checked, even after one has failed.
reproduce: install
	@failed=0; stamp=$$(date -u +%Y%m%dT%H%M%SZ); \
	for study in $(STUDIES); do \
		$(BIN)/tmodrel reproduce results/$$study --quiet --sample $(SAMPLE) --seed $(SEED) \
			--record runs/reproductions/$$stamp/$$study.json || failed=1; \
	done; exit $$failed

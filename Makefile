PYTHON ?= python3
BIN := .venv/bin
SOURCE := tmodrel_engine pipelines/tmodrel
STUDIES := $(basename $(notdir $(wildcard experiments/*.toml)))
# The number of cases of each study that `make reproduce` computes again, and their seed.
SAMPLE ?= 100
SEED ?= 0
# A Python that has SageMath, pytest and tmodrel's dependencies. By default, one is built.
SAGE_PYTHON ?= .venv-sage/bin/python
SAGE_PACKAGES := modules singular pari flint ntl repl linbox schemes groups combinat

.PHONY: install demo docs kernels test test-sage lint studies reproduce

define install-with
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e '$(1)'
	$(BIN)/python -m compileall -q $(SOURCE)
	touch .venv/.runs $@
endef

install: .venv/.installed

.venv/.installed: pyproject.toml constraints.txt
	$(call install-with,.[dev])

# Without the developers' tools.
.venv/.runs: pyproject.toml constraints.txt
	$(call install-with,.)

demo: .venv/.runs
	$(BIN)/tmodrel sweep experiments/demo.toml --out runs/demo
	$(BIN)/tmodrel report runs/demo --out runs/demo.html

docs: install
	rm -rf site
	$(BIN)/python docs/site/build.py site

kernels: install
	$(BIN)/python tests/compile_kernels.py

# Three processes on two cores, since many tests wait for a time-out or a signal.
# Without bytecode, each would spend seconds on rewriting the tests' assertions in every run.
test: kernels
	PYTHONDONTWRITEBYTECODE= $(BIN)/python -m pytest -q -n 3 --dist worksteal

# SageMath takes 2.5 GB, so its tests stand apart from the others.
test-sage: $(if $(filter .venv-sage/%,$(SAGE_PYTHON)),.venv-sage/.installed)
	PYTHONPATH=$(CURDIR):$(CURDIR)/pipelines $(SAGE_PYTHON) -m pytest -q -o addopts=--import-mode=importlib tests/sage

.venv-sage/.installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv-sage
	.venv-sage/bin/python -m pip install --quiet --disable-pip-version-check -c constraints.txt \
		-e . pytest $(addprefix passagemath-,$(SAGE_PACKAGES))
	touch $@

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
	$(BIN)/python experiments/thakur_basis.py
	$(BIN)/python experiments/summarise.py

# Every study is checked, even after one has failed.
reproduce: install
	@failed=0; stamp=$$(date -u +%Y%m%dT%H%M%SZ); \
	for study in $(STUDIES); do \
		$(BIN)/tmodrel reproduce results/$$study --quiet --sample $(SAMPLE) --seed $(SEED) \
			--record runs/reproductions/$$stamp/$$study.json || failed=1; \
	done; exit $$failed

PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

# uv installs several times as fast as pip, which takes over wherever uv fails. uv does not read
# pip's settings, so choose INSTALLER=pip if those name an index that you must use.
INSTALLER ?= uv
with_pip = $(BIN)/python -m pip install -e $(1)
with_uv = $(BIN)/python -m pip install -q --only-binary uv uv \
	&& $(BIN)/python -m uv pip install --python $(VENV) -e $(1) \
	|| $(with_pip)

# uv leaves it to Python to keep the bytecode of each module that it imports.
unexport PYTHONDONTWRITEBYTECODE

PYTEST := $(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal

# The command runs on one thread. Tests that call it in their own process have loaded NumPy before.
check test: export OPENBLAS_NUM_THREADS = 1

.PHONY: demo check test lint lint-windows bench

demo: $(VENV)/.product
	$(BIN)/python -m runner problem=case2 algo=apso,iapso -m "seed=range(200)"
	$(BIN)/python -m runner compare

check: lint
	$(PYTEST) -m "not slow"

test: lint lint-windows
	$(PYTEST)

lint: $(VENV)/.tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

lint-windows: $(VENV)/.tests
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32

bench: $(VENV)/.tests
	$(BIN)/python -m tests.benchmarks

$(VENV)/pyvenv.cfg:
	@echo Creating the environment $(VENV).
	$(PYTHON) -m venv $(VENV)

$(VENV)/.product: pyproject.toml | $(VENV)/pyvenv.cfg
	@echo Installing sthts and its libraries.
	@$(call with_$(INSTALLER),.)
	touch $@

$(VENV)/.tests: pyproject.toml | $(VENV)/pyvenv.cfg
	@echo Installing sthts and the tools that test it.
	@$(call with_$(INSTALLER),".[test]")
	touch $@ $(VENV)/.product

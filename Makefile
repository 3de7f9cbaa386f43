# The tasks are in make.py, which also works without make. VENV and INSTALLER reach it from here.
PYTHON ?= python3
TASKS := demo check test lint lint-windows docs bench

.PHONY: $(TASKS) test-windows test-installs

$(TASKS):
	@$(PYTHON) make.py $@

test-windows:
	.ci/windows

test-installs:
	.ci/installs

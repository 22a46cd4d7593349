# Random expressions against mpmath, and random fits against their promises.
#   make soak SEED=7 COUNT=2000 ONLY=functions
SEED ?= 1
COUNT ?= 20000

.PHONY: soak

soak:
	@.ci/install-packages build test
	@$(MAKE) --no-print-directory --silent -j$(JOBS) all
	@SPLINEPLOT_BIN=$(abspath $(BUILD)/bin) PYTHONDONTWRITEBYTECODE=1 \
		$(PYTHON) tests/soak/run.py $(SEED) $(COUNT) $(ONLY)

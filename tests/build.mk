# Each test_*.c under these directories is one Check suite and becomes one program.
SUITE_SOURCES := $(sort $(shell find tests -name 'test_*.c'))
SUITES := $(patsubst %.c,$(BUILD)/%,$(SUITE_SOURCES))
TEST_SUPPORT := $(BUILD)/lib/test-support.a
CHECK_LIBS := $(call package_libs,check)
ALL_C = $(sort $(shell find protocol server driver client tests docs -name '*.[ch]'))

.PHONY: accept-pictures test check suites check-suites check-end-to-end format lint

# Check's assertion macros do not pass the conversion warnings.
$(BUILD)/obj/tests/%.o: PART_CFLAGS = $(DRIVER_CFLAGS) -Wno-conversion
$(TEST_SUPPORT): $(call objects,$(call sources,tests/support))

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(TEST_SUPPORT) $(SERVER) $(DRIVER) $(CLIENT) $(PROTOCOL)
	@mkdir -p $(@D)
	@$(LINK) $^ $(CHECK_LIBS) $(SERVER_LIBS) $(DRIVER_LIBS) $(CLIENT_LIBS) $(PROTOCOL_LIBS) -o $@

test:
	@.ci/install-packages build test
	@$(MAKE) --no-print-directory demo
	@$(MAKE) --no-print-directory check

# The tests alone: installs nothing.
check:
	@$(MAKE) --no-print-directory -j$(JOBS) all suites
	@$(MAKE) --no-print-directory check-suites check-end-to-end

suites: $(SUITES)

check-suites check-end-to-end: export LSAN_OPTIONS = \
	suppressions=$(CURDIR)/tests/support/library-leaks.txt:print_suppressions=0

check-suites: $(SUITES)
	@failed=0; for suite in $(SUITES); do $$suite || failed=1; done; exit $$failed

check-end-to-end: $(PROGRAMS)
	SPLINEPLOT_BIN=$(abspath $(BUILD)/bin) SPLINEPLOT_SANITIZE=$(SANITIZE) PYTHONDONTWRITEBYTECODE=1 \
		$(PYTHON) -m pytest -q -p no:cacheprovider -n $(JOBS) tests/end-to-end

# Replaces the reference images that differ from what is drawn now.
accept-pictures: $(PROGRAMS)
	SPLINEPLOT_ACCEPT=1 SPLINEPLOT_BIN=$(abspath $(BUILD)/bin) PYTHONDONTWRITEBYTECODE=1 \
		$(PYTHON) -m pytest -q -p no:cacheprovider tests/end-to-end/test_reference_images.py

format:
	clang-format -i $(ALL_C)

# clang-tidy takes several files at a time, since starting it costs as much as a small file. The
# examples include the library's header by its installed name.
lint: | $(TABLES)
	@$(PYTHON) -m flake8 client docs tests
	@clang-format --dry-run --Werror $(ALL_C)
	@printf '%s\n' $(filter %.c,$(ALL_C)) | xargs -P $(JOBS) -n 12 sh -c \
		'said=$$(clang-tidy --quiet "$$@" -- $(LANGUAGE) -Iclient/lib $(DRIVER_CFLAGS) $(TIDY_FLAGS) 2>&1) || \
		{ echo "$$said"; exit 1; }' lint

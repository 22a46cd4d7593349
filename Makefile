# Everything is written under $(BUILD). Each part describes its own programs in its build.mk.
BUILD ?= build
CFLAGS ?= -O2 -g
# SANITIZE=address,undefined builds an instrumented tree; give it a BUILD of its own.
SANITIZE ?=
VERSION := $(shell sed -n 's/^.define SP_VERSION "\(.*\)"/\1/p' protocol/version.h)
JOBS ?= $(shell nproc 2>/dev/null || echo 2)
# Debian's python3 modules belong to Debian's interpreter, which need not be first on the PATH.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla \
	-Wformat=2 $(WERROR)
# Contraction is off so that a fit gives the same bits with and without fused multiply-add.
LANGUAGE := -std=c11 -D_GNU_SOURCE -ffp-contract=off -fno-math-errno -I. -I$(BUILD)/generated
INSTRUMENT := $(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all)
COMPILE = $(CC) -pipe $(LANGUAGE) $(WARNINGS) $(INSTRUMENT) -fPIC -fvisibility=hidden -pthread \
	$(PART_CFLAGS) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(INSTRUMENT) -pthread $(CFLAGS) $(LDFLAGS) -Wl,--as-needed

sources = $(sort $(shell find $(1) -name '*.c'))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
package_cflags = $(patsubst -I%,-isystem %,$(shell pkg-config --silence-errors --cflags $(1)))
package_libs = $(shell pkg-config --silence-errors --libs $(1))

# $(call table,NAME,DIRECTORY) lists the directory's sources as ROW(file) in NAME.inc, so that a
# new fit method, option group or verb is one new file. The list is rewritten only if it changes.
define table
TABLES += $(BUILD)/generated/$(1).inc
$(BUILD)/generated/$(1).inc: FORCE
	@mkdir -p $$(@D)
	@printf 'ROW(%s)\n' $(basename $(notdir $(sort $(wildcard $(2)/*.c)))) >$$@.new
	@if cmp -s $$@.new $$@; then rm $$@.new; else mv $$@.new $$@; fi
endef

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all demo docs clean FORCE

include protocol/build.mk server/build.mk driver/build.mk client/build.mk tests/build.mk
# Further targets, such as the benchmark, stand beside what they concern.
include $(sort $(wildcard tests/*/build.mk)) docs/build.mk .packaging/build.mk

all: $(PROGRAMS)

$(BUILD)/obj/%.o: %.c | $(TABLES)
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c $< -o $@

$(BUILD)/lib/%.a:
	@mkdir -p $(@D)
	@rm -f $@
	@$(AR) rcs $@ $^

# The demo keeps to a socket and a store of its own, and leaves no server behind.
demo:
	@.ci/install-packages build
	@$(MAKE) --no-print-directory -j$(JOBS) all
	@mkdir -p $(BUILD)/demo
	@private=$$(mktemp -d) && export SPLINEPLOT_SOCKET=$$private/socket SPLINEPLOT_STORE=$$private; \
	$(BUILD)/bin/splineplot plot docs/examples/cooling.csv --title 'Three cups of coffee' \
		--ylabel 'Temperature (°C)' -o $(BUILD)/demo/cooling.png -o $(BUILD)/demo/cooling.ps; \
	status=$$?; $(BUILD)/bin/splineplot stop; rm -rf "$$private"; exit $$status
	@echo "Wrote $(BUILD)/demo/cooling.png and $(BUILD)/demo/cooling.ps"

docs: $(BUILD)/bin/splineplot
	$< help --markdown >docs/options.md

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)

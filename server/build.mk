SERVER := $(BUILD)/lib/server.a
# GLPK has no pkg-config file.
SERVER_LIBS := $(call package_libs,lapacke) -lglpk
PROGRAMS += $(BUILD)/bin/splineplotd

# Arb is loaded when first needed, under the name of the library whose headers are compiled in. It
# stands alone in Debian 12 and is part of FLINT from version 3 on.
ARB_LIBRARY = $(firstword $(filter /%,$(foreach name,flint-arb arb flint,\
	$(shell $(CC) -print-file-name=lib$(name).so))))
OBJDUMP ?= objdump
TABLES += $(BUILD)/generated/arb_soname.inc
$(BUILD)/generated/arb_soname.inc: $(ARB_LIBRARY)
	@mkdir -p $(@D)
	@test -n '$<' || { echo 'Arb is missing: install libflint-arb-dev, or FLINT 3.' >&2; exit 1; }
	@$(OBJDUMP) -p $< | sed -n 's/^ *SONAME *\(.*\)/#define SP_ARB_SONAME "\1"/p' >$@

$(eval $(call table,fit_methods,server/fit/methods))
$(eval $(call table,fit_sources,server/fit/sources))
$(eval $(call table,calls,server/daemon/calls))
$(SERVER): $(call objects,$(filter-out server/daemon/main.c,$(call sources,server)))

$(BUILD)/bin/splineplotd: $(call objects,server/daemon/main.c) $(SERVER) $(PROTOCOL)
	@mkdir -p $(@D)
	$(LINK) $^ $(SERVER_LIBS) $(PROTOCOL_LIBS) -o $@

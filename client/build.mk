CLIENT := $(BUILD)/lib/client.a
CLIENT_LIBS := $(call package_libs,jansson)
PROGRAMS += $(BUILD)/bin/splineplot

$(eval $(call table,verbs,client/cli/verbs))
COMMAND_ONLY := client/cli/main.c
$(CLIENT): $(call objects,$(filter-out $(COMMAND_ONLY),$(call sources,client)))

# Loading two small shared libraries takes a tenth of a quick command's time, so the command takes
# their archives where those are installed.
archive_of = $(or $(filter /%,$(shell $(CC) -print-file-name=$(1:-l%=lib%.a))),$(1))
COMMAND_LIBS = $(foreach flag,$(CLIENT_LIBS) $(PROTOCOL_LIBS),\
	$(if $(filter -ljansson -lmsgpack%,$(flag)),$(call archive_of,$(flag)),$(flag)))

$(BUILD)/bin/splineplot: $(call objects,$(COMMAND_ONLY)) $(CLIENT) $(PROTOCOL)
	@mkdir -p $(@D)
	$(LINK) $^ $(COMMAND_LIBS) -o $@

# The library is the public functions and whatever of the client they reach, as one object in which
# all other names are local.
SONAME := libsplineplot.so.1
LIBRARY_LIBS := $(CLIENT_LIBS) $(filter-out -luv,$(PROTOCOL_LIBS))
OBJCOPY ?= objcopy
all: $(BUILD)/lib/$(SONAME) $(BUILD)/lib/libsplineplot.a

$(BUILD)/obj/libsplineplot.o: $(call objects,$(call sources,client/lib/api)) $(CLIENT) $(PROTOCOL)
	$(LD) -r $^ -o $@
	$(OBJCOPY) --localize-hidden $@

$(BUILD)/lib/libsplineplot.a: $(BUILD)/obj/libsplineplot.o

$(BUILD)/lib/$(SONAME): $(BUILD)/obj/libsplineplot.o
	$(LINK) -shared -Wl,-soname,$(SONAME) $< $(LIBRARY_LIBS) -o $@
	@ln -sf $(SONAME) $(@D)/libsplineplot.so

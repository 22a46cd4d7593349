DRIVER := $(BUILD)/lib/driver.a
DRIVER_PACKAGES := cairo pangocairo harfbuzz libisal cairo-xcb xcb
DRIVER_CFLAGS := $(call package_cflags,$(DRIVER_PACKAGES))
DRIVER_LIBS := $(call package_libs,$(DRIVER_PACKAGES))
DRIVER_MAINS := $(wildcard driver/formats/*.c)
PROGRAMS += $(patsubst driver/formats/%.c,$(BUILD)/bin/splineplot-driver-%,$(DRIVER_MAINS))

$(BUILD)/obj/driver/%.o: PART_CFLAGS = $(DRIVER_CFLAGS)
$(DRIVER): $(call objects,$(filter-out $(DRIVER_MAINS),$(call sources,driver)))

$(BUILD)/bin/splineplot-driver-%: $(BUILD)/obj/driver/formats/%.o $(DRIVER) $(PROTOCOL)
	@mkdir -p $(@D)
	$(LINK) $^ $(DRIVER_LIBS) $(PROTOCOL_LIBS) -o $@

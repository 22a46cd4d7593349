# msgpack-c changed its pkg-config name with version 6.
MSGPACK := $(shell pkg-config --exists msgpack-c 2>/dev/null && echo msgpack-c || echo msgpack)
PROTOCOL := $(BUILD)/lib/protocol.a
PROTOCOL_LIBS := $(call package_libs,$(MSGPACK) libuv) -lm

$(eval $(call table,option_groups,protocol/options/groups))
$(PROTOCOL): $(call objects,$(call sources,protocol))

# A method is one file of the server, whose facts the clients need too.
TABLES += $(BUILD)/generated/method_facts.inc
$(BUILD)/generated/method_facts.inc: $(call sources,server/fit/methods) $(shell find server/fit -name '*.h') \
		$(BUILD)/generated/fit_methods.inc
	@for file in $(filter %.c,$^); do $(CC) -E -P $(LANGUAGE) $(CPPFLAGS) $$file | tr -s ' \n' ' ' | \
		sed 's/.*\.about = \({[^}]*}\).*/\1,\n/'; done >$@

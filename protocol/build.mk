# msgpack-c changed its pkg-config name with version 6.
MSGPACK := $(shell pkg-config --exists msgpack-c 2>/dev/null && echo msgpack-c || echo msgpack)
PROTOCOL := $(BUILD)/lib/protocol.a
PROTOCOL_LIBS := $(call package_libs,$(MSGPACK) libuv) -lm

$(eval $(call table,option_groups,protocol/options/groups))
$(PROTOCOL): $(call objects,$(call sources,protocol))

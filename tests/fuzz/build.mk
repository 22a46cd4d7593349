# Each tests/fuzz/NAME.c is a libFuzzer target (see support/target.h). Its seeds are the files in
# seeds/NAME/ and the JSON list in seeds/NAME.json, each item of which is packed as MessagePack;
# seeds/NAME.dict is its dictionary. Inputs that reach new code pile up in build/fuzz/corpus/NAME.
#   make fuzz                                  every target for a minute
#   make fuzz ONLY=wire FUZZ_SECONDS=300       one target for five
#   make fuzz FUZZ_RUNS=20000                  that many inputs each, from the seeds and a fixed seed
#   build/fuzz/fuzzers/NAME FILE               repeats a failure
FUZZ_SECONDS ?= 60
FUZZ_RUNS ?=
FUZZ_TARGETS = $(or $(ONLY),$(basename $(notdir $(wildcard tests/fuzz/*.c))))
FUZZ_CORPUS = $(BUILD)/corpus/$*$(if $(FUZZ_RUNS),-brief)
FUZZ_FLAGS = $(if $(FUZZ_RUNS),-seed=1 -runs=$(FUZZ_RUNS)) -max_total_time=$(FUZZ_SECONDS) \
	-max_len=8192 -len_control=10 -print_funcs=0 -timeout=25 -rss_limit_mb=2048 -artifact_prefix=$(BUILD)/$*- \
	$(addprefix -dict=,$(wildcard tests/fuzz/seeds/$*.dict))

.PHONY: fuzz

fuzz:
	@.ci/install-packages build fuzz
	@$(MAKE) --no-print-directory --keep-going -j$(JOBS) BUILD=$(BUILD)/fuzz CC=clang WERROR= \
		SANITIZE=address,undefined,fuzzer-no-link CFLAGS='-O1 -g1' $(addprefix fuzz-,$(FUZZ_TARGETS))

FUZZ_SUPPORT := $(call objects,$(call sources,tests/fuzz/support))

$(BUILD)/fuzzers/%: $(BUILD)/obj/tests/fuzz/%.o $(FUZZ_SUPPORT) $(SERVER) $(CLIENT) $(PROTOCOL)
	@mkdir -p $(@D)
	@$(LINK) -fsanitize=fuzzer $^ $(SERVER_LIBS) $(CLIENT_LIBS) $(PROTOCOL_LIBS) -o $@

# The one target in a driver needs only its text, which saves instrumenting the rest.
$(BUILD)/fuzzers/math: $(BUILD)/obj/tests/fuzz/math.o $(FUZZ_SUPPORT) $(call objects, \
		$(call sources,driver/scene/math) $(addprefix driver/scene/,markup.c typeset.c geometry.c)) $(PROTOCOL)
	@mkdir -p $(@D)
	@$(LINK) -fsanitize=fuzzer $^ $(DRIVER_LIBS) $(PROTOCOL_LIBS) -o $@

fuzz-%: $(BUILD)/fuzzers/%
	@$(if $(FUZZ_RUNS),rm -rf $(FUZZ_CORPUS);) mkdir -p $(FUZZ_CORPUS)
	@$(if $(wildcard tests/fuzz/seeds/$*.json), \
		$(PYTHON) tests/fuzz/support/pack_seeds.py tests/fuzz/seeds/$*.json $(FUZZ_CORPUS))
	@LSAN_OPTIONS=print_suppressions=0 $< $(FUZZ_FLAGS) $(FUZZ_CORPUS) \
		$(wildcard tests/fuzz/seeds/$*/) >$(BUILD)/$*.log 2>&1 || \
		{ grep -v '^#[0-9]*[[:space:]][[:upper:]]' $(BUILD)/$*.log | tail -n 60; exit 1; }
	@echo "fuzz $*: $$(tail -n 1 $(BUILD)/$*.log)"

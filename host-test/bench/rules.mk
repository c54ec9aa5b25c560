# `make bench` prints every table; `make bench CASES='default worst' RUNS=3` prints those.
# `make bench-docs` replaces the tables in docs/reference/performance.md.

BENCH_DIR     := host-test/bench
BENCH         := $(BUILD)/bench
BENCH_OBJECTS := $(call objects,$(filter-out %_kernels.c,$(wildcard $(BENCH_DIR)/*.c))) \
                 $(ISAS:%=$(BUILD)/obj/$(BENCH_DIR)/peak_kernels.%.o)

$(BUILD)/obj/$(BENCH_DIR)/%.o: OWN_CFLAGS = $(HOST_CFLAGS)

$(BENCH): $(BENCH_OBJECTS) $(BUNDLE_TEST_LIBRARIES)
	$(LINK) $^ -lspeexdsp -lliquid $(BUNDLE_TEST_LIBS) -o $@

.PHONY: bench bench-docs
bench:
	@packaging/install-packages $(BENCH_PACKAGES) >&2
	@$(MAKE) $(SUBMAKE_FLAGS) bundle $(BENCH)
	@echo "$$(LC_ALL=C lscpu | sed -n 's/^Model name: *//p'); $$($(CC) --version | head -n 1)."
	@$(BENCH) $(if $(RUNS),-n $(RUNS)) $(CASES)

bench-docs:
	@mkdir -p $(BUILD)
	$(MAKE) --silent bench > $(BUILD)/bench.md
	echo >> $(BUILD)/bench.md
	sed -i -e '/^<!-- bench/,/^<!-- end/{//!d}' -e '/^<!-- bench/r $(BUILD)/bench.md' docs/reference/performance.md

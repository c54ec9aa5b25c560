# `make soak`. A 32-bit count of frames at 48 kHz wraps after 24.9 hours, so it plays 25.

SOAK_HOURS ?= 25
SOAK_JOBS  ?= echo bleed feedback hum
SOAK       := $(BUILD)/tests/soak/test_day

$(BUILD)/obj/$(TESTS_DIR)/soak/%.o: OWN_CFLAGS = $(HOST_CFLAGS)

$(BUILD)/tests/soak/%: $(BUILD)/obj/$(TESTS_DIR)/soak/%.o $(BUNDLE_TEST_LIBRARIES)
	@mkdir -p $(@D)
	$(LINK) $^ $(BUNDLE_TEST_LIBS) -o $@

.PHONY: soak
soak:
	@packaging/install-packages $(BUILD_PACKAGES) check
	@$(MAKE) $(SUBMAKE_FLAGS) bundle $(SOAK)
	@QUELL_BUNDLE=$(BUNDLE) QUELL_SOAK_HOURS=$(SOAK_HOURS) QUELL_SOAK_JOBS='$(SOAK_JOBS)' $(SOAK)

SOAK_ORDER ?= 32

.PHONY: soak-algorithms
soak-algorithms:
	@packaging/install-packages $(BUILD_PACKAGES) check pocketsphinx-testdata
	@$(MAKE) $(SUBMAKE_FLAGS) bundle $(BUILD)/tests/soak/test_algorithms
	@QUELL_BUNDLE=$(BUNDLE) QUELL_SOAK_ORDER=$(SOAK_ORDER) $(BUILD)/tests/soak/test_algorithms

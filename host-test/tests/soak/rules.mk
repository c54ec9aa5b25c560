# `make soak`. A 32-bit count of frames at 48 kHz wraps after 24.9 hours, so it plays 25.

SOAK_HOURS ?= 25
SOAK       := $(BUILD)/tests/soak/test_day

$(BUILD)/obj/$(TESTS_DIR)/soak/%.o: OWN_CFLAGS = $(HOST_CFLAGS)

$(SOAK): $(call objects,$(TESTS_DIR)/soak/test_day.c) $(BUNDLE_TEST_LIBRARIES)
	@mkdir -p $(@D)
	$(LINK) $^ $(BUNDLE_TEST_LIBS) -o $@

.PHONY: soak
soak:
	@packaging/install-packages $(BUILD_PACKAGES) check
	@$(MAKE) $(SUBMAKE_FLAGS) bundle $(SOAK)
	@QUELL_BUNDLE=$(BUNDLE) QUELL_SOAK_HOURS=$(SOAK_HOURS) $(SOAK)

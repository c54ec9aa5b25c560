# Suites that run the command. `make run-cli/test_NAME` runs one of them.

CLI_TESTS_DIR := $(TESTS_DIR)/cli
CLI_TESTS     := $(patsubst $(TESTS_DIR)/%.c,%,$(wildcard $(CLI_TESTS_DIR)/test_*.c))

# The installs make a build of their own, which no sanitizer would reach.
TESTS += $(filter-out $(if $(findstring -fsanitize,$(LINK)),cli/test_install),$(CLI_TESTS))

$(BUILD)/obj/$(CLI_TESTS_DIR)/%.o: OWN_CFLAGS = $(CLI_CFLAGS) -D_GNU_SOURCE
$(BUILD)/obj/$(CLI_TESTS_DIR)/test_%.o: CFLAGS += $(QUICK_TO_COMPILE)
$(BUILD)/tidy/$(CLI_TESTS_DIR)/%.ok: TIDY_FLAGS += -D_GNU_SOURCE

$(BUILD)/tests/cli/%: $(BUILD)/obj/$(CLI_TESTS_DIR)/%.o \
                      $(call objects,$(wildcard $(CLI_TESTS_DIR)/support/*.c)) \
                      $(CLI_LIBRARY) $(BUNDLE_TEST_LIBRARIES)
	@mkdir -p $(@D)
	$(LINK) $(filter %.o,$^) $(filter %.a,$^) $(CLI_LIBS) $(BUNDLE_TEST_LIBS) -o $@

run-cli/%: $(BUILD)/tests/cli/% $(PROGRAM) $(BUNDLE_FILES)
	$(PAGES) QUELL_BUNDLE=$(BUNDLE) PATH="$(abspath $(BUILD)):$$PATH" $<

# `make run-window/test_NAME` runs one of the window's suites. `make screenshots` redraws the docs'
# pictures of it, and puts one of each other state in $(BUILD)/screenshots.

WINDOW_TESTS_DIR := $(TESTS_DIR)/window
WINDOW_SUPPORT   := $(BUILD)/libquell-window-test.a
TESTS            += $(patsubst $(TESTS_DIR)/%.c,%,$(wildcard $(WINDOW_TESTS_DIR)/test_*.c))

WINDOW_TEST_LIBS = $(WINDOW_LIBS) $(call packages,--libs,xtst)

$(BUILD)/obj/$(WINDOW_TESTS_DIR)/%.o: OWN_CFLAGS = $(HOST_CFLAGS) $(WINDOW_CFLAGS) -D_GNU_SOURCE
$(BUILD)/obj/$(WINDOW_TESTS_DIR)/%.o: CFLAGS += $(QUICK_TO_COMPILE)
$(BUILD)/tidy/$(WINDOW_TESTS_DIR)/%.ok: TIDY_FLAGS += -D_GNU_SOURCE

$(WINDOW_SUPPORT): $(call objects,$(wildcard $(WINDOW_TESTS_DIR)/support/*.c) $(PANEL_SOURCES))
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/tests/window/%: $(BUILD)/obj/$(WINDOW_TESTS_DIR)/%.o $(WINDOW_SUPPORT) $(BUNDLE_TEST_LIBRARIES)
	@mkdir -p $(@D)
	$(LINK) $^ $(BUNDLE_TEST_LIBS) $(WINDOW_TEST_LIBS) -o $@

run-window/%: $(BUILD)/tests/window/% $(BUNDLE_FILES)
	QUELL_BUNDLE=$(BUNDLE) $<

.PHONY: screenshots
screenshots:
	@packaging/install-packages $(TEST_PACKAGES)
	@mkdir -p $(BUILD)/screenshots
	@SCREENSHOTS=$(BUILD)/screenshots $(MAKE) $(SUBMAKE_FLAGS) run-window/screenshots
	cp $(JOBS:%=$(BUILD)/screenshots/window-%.png) docs/images
